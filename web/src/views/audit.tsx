import { useState } from "preact/hooks";
import exampleKeys from "../../../samples/keys.txt?raw";
import type { Failure } from "../engine/types.ts";
import { useResult } from "../engine/use-result.ts";
import { BUCKET_SIZE, LOAD, policy, question, type Field } from "../form/fields.ts";
import { Input, MoreInputs } from "../form/input.tsx";
import { KeySource, MOST_BYTES } from "./key-source.tsx";
import { Layout } from "./layout.tsx";
import type { View, ViewProps } from "./view.ts";

const EXAMPLE = new File([exampleKeys], "keys.txt");

const HASHES =
  "xxh3 xxh64 siphash13 murmur3 crc32 fnv1a djb2 java fx foldhash wyhash splitmix64 identity".split(" ");

const MAIN: Field[] = [
  {
    name: "hash",
    label: "Hash function",
    hint: "To check your own, give a file of its values and choose identity.",
    options: [["", "Rank them all"], ...HASHES.map((name): [string, string] => [name, name])],
  },
  {
    name: "reduce",
    label: "Reduction",
    hint: "How a hash value picks a bucket.",
    options: [
      ["", "mod: the remainder"],
      ["mask", "mask: the low bits"],
      ["multiply-shift", "multiply-shift: the high bits"],
      ["fibonacci", "fibonacci: multiply, then high bits"],
    ],
  },
  BUCKET_SIZE,
  LOAD,
];

const TABLE: Field[] = [
  {
    name: "buckets",
    label: "Buckets",
    hint: "An exact number of buckets, which is used in place of the load.",
  },
  {
    name: "key_type",
    label: "Key type",
    options: [
      ["", "Text"],
      ["u64", "64-bit integers"],
    ],
  },
  policy("FCFS, the default"),
  {
    name: "distinct",
    label: "Equal lines are different keys",
    hint: "For a file of hash values.",
    isSwitch: true,
  },
];

const SWITCHES = {
  header: "First row is a header",
  no_header: "First row is data",
  skip_missing: "Skip rows without a key",
  allow_ragged: "Allow rows of any length",
  quoting: "Cells are quoted",
  no_quoting: "Quotes are ordinary text",
  escapes: "Backslashes are escapes",
  keep_cr: "Keep carriage returns",
  raw: "Raw bytes, not text",
};

const FORMAT: Field[] = [
  { name: "column", label: "Column", hint: "A name, a number from 1, or a JSON field such as user.id." },
  {
    name: "input_format",
    label: "Format",
    options: [
      ["", "Detect it"],
      ["lines", "Lines"],
      ["csv", "CSV"],
      ["tsv", "TSV"],
      ["jsonl", "JSON Lines"],
    ],
  },
  { name: "delimiter", label: "Delimiter", placeholder: "detect" },
  { name: "encoding", label: "Encoding", placeholder: "UTF-8" },
  { name: "skip_lines", label: "Lines to skip", placeholder: "detect" },
  { name: "comment", label: "Comment prefix", placeholder: "none" },
  ...Object.entries(SWITCHES).map(([name, label]) => ({ name, label, isSwitch: true })),
];

const FIELDS = [...MAIN, ...TABLE, ...FORMAT];

function tooLarge({ name, size }: File): Failure | undefined {
  const text = `'${name}' has ${size.toLocaleString("en")} bytes, and this page takes at most 1 GiB; the command has no limit`;
  return size > MOST_BYTES ? { parameter: "file", message: [{ text }] } : undefined;
}

/** Outlives the view, so that a visit to another one does not lose the file. */
let chosen: File | undefined;

function Body({ values, update }: ViewProps) {
  const [file = EXAMPLE, setFile] = useState(chosen);
  const failure = tooLarge(file);
  const asked = question("audit", FIELDS, values.buckets ? { ...values, load: "" } : values);
  const result = useResult(failure ? undefined : { ...asked, file });
  const inputs = (
    <>
      <KeySource file={file} isExample={file === EXAMPLE} choose={(next) => setFile((chosen = next))} />
      {MAIN.map((field) => (
        <Input field={field} />
      ))}
      <MoreInputs title="Columns and file format" fields={FORMAT} />
      <MoreInputs title="More about the table" fields={TABLE} />
    </>
  );
  const fields = [...FIELDS, { name: "file", label: "Key file" }];
  return <Layout form={{ values, update, fields, failure }} result={result} inputs={inputs} />;
}

export const audit: View = {
  name: "audit",
  title: "Check a hash",
  heading: "Is it your keys, your hash or your load?",
  lead: "Build a table from your own keys with common hash functions, and see whether they pile up more than with a random one.",
  example: { reduce: "mask", bucket_size: "4", load: "0.9" },
  Body,
};
