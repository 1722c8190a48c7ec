import { useResult } from "../engine/use-result.ts";
import {
  BUCKET_SIZE,
  COPIES,
  KEYS,
  LOAD,
  PROBE_LIMIT,
  policy,
  question,
  range,
  type Field,
} from "../form/fields.ts";
import { Input, MoreInputs } from "../form/input.tsx";
import type { Values } from "../route.ts";
import { Layout } from "./layout.tsx";
import type { View, ViewProps } from "./view.ts";

interface Preset {
  title: string;
  detail: string;
  method: "exact" | "exact if large" | "simulated";
  values: Values;
}

const CACHE_LINES: Preset = {
  title: "Cache-line buckets",
  detail: "8 entries in 64 bytes",
  method: "exact",
  values: { bucket_size: "8", load: "0.85", keys: "1M", record_size: "8" },
};

const PRESETS: Preset[] = [
  CACHE_LINES,
  {
    title: "Disk pages",
    detail: "40 records in 4 KiB",
    method: "exact",
    values: { bucket_size: "40", load: "0.9", keys: "10M", record_size: "100", header_size: "96" },
  },
  {
    title: "Flat table",
    detail: "one slot at a time",
    method: "exact",
    values: { bucket_size: "1", load: "0.7", keys: "1M", record_size: "16" },
  },
  {
    title: "Swiss table",
    detail: "Abseil, hashbrown",
    method: "simulated",
    values: { bucket_size: "16", load: "7/8", buckets: "2^14", probing: "swiss", record_size: "17" },
  },
  {
    title: "Cache",
    detail: "a probe limit of 2",
    method: "exact if large",
    values: { bucket_size: "8", load: "0.9", probe_limit: "2", record_size: "8" },
  },
  {
    title: "Hash join",
    detail: "3 copies of each key",
    method: "exact if large",
    values: { bucket_size: "8", load: "0.7", copies: "3", record_size: "8" },
  },
];

const BUCKETS: Field = {
  name: "buckets",
  label: "Buckets",
  hint: "This probing scheme needs a power of two.",
  stops: range(4, 20).map((bits) => `2^${bits}`),
};

const PROBING: Field = {
  name: "probing",
  label: "Probing scheme",
  hint: "Which bucket a search tries next.",
  options: [
    ["", "Linear"],
    ["double", "Double hashing"],
    ["triangular", "Triangular (simulated)"],
    ["swiss", "Swiss table (simulated)"],
    ["two-choice", "Two-choice (simulated)"],
  ],
};

const DESIGN = [PROBING, PROBE_LIMIT, COPIES, policy("Show FCFS and Robin Hood")];

const SPACE: Field[] = [
  { name: "record_size", label: "Bytes per slot" },
  { name: "header_size", label: "Extra bytes per bucket", placeholder: "0" },
];

const EVERY_FIELD = [BUCKET_SIZE, LOAD, KEYS, BUCKETS, ...DESIGN, ...SPACE];

function Presets({ values, update }: ViewProps) {
  const blank = Object.fromEntries(EVERY_FIELD.map(({ name }) => [name, ""]));
  const isChosen = (preset: Preset) =>
    EVERY_FIELD.every(({ name }) => (values[name] ?? "") === (preset.values[name] ?? ""));
  return (
    <div class="presets" role="group" aria-label="Typical tables">
      {PRESETS.map((preset) => (
        <button
          type="button"
          aria-pressed={isChosen(preset)}
          onClick={() => update({ ...blank, ...preset.values }, preset.title)}
        >
          <strong>{preset.title}</strong>
          <span>{preset.detail}</span>
          <span class={`badge ${preset.method === "simulated" ? "simulation" : "exact"}`}>
            {preset.method}
          </span>
        </button>
      ))}
    </div>
  );
}

/** These schemes need a power of two of buckets, so the size is given in buckets and not in keys. */
function needsBuckets({ probing }: Values): boolean {
  return probing === "swiss" || probing === "triangular";
}

function Body({ values, update }: ViewProps) {
  const main = [BUCKET_SIZE, LOAD, needsBuckets(values) ? BUCKETS : { ...KEYS, placeholder: "very many" }];
  const fields = [...main, ...DESIGN, ...SPACE];
  const result = useResult(question("explore", fields, values), true);
  const change = (changes: Values) =>
    update(needsBuckets(changes) && !values.buckets ? { ...changes, buckets: "2^14" } : changes);
  const inputs = (
    <>
      {[...main, ...SPACE].map((field) => (
        <Input key={field.name} field={field} />
      ))}
      <MoreInputs title="Probe limit, repeated keys, scheme" fields={DESIGN} />
    </>
  );
  return (
    <>
      <Presets values={values} update={update} />
      <Layout form={{ values, update: change, fields }} result={result} inputs={inputs} />
    </>
  );
}

export const explore: View = {
  name: "explore",
  title: "Explore",
  heading: "Which table do you have?",
  lead: "See how many buckets a lookup reads, from the average to the worst key. Start from a typical table, and change anything.",
  example: CACHE_LINES.values,
  Body,
};
