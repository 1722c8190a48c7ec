import { useResult } from "../engine/use-result.ts";
import { BUCKET_SIZE, LOAD, PROBE_LIMIT, question, type Field } from "../form/fields.ts";
import { Input, MoreInputs } from "../form/input.tsx";
import { Layout } from "./layout.tsx";
import type { View, ViewProps } from "./view.ts";

const MAIN: Field[] = [
  BUCKET_SIZE,
  LOAD,
  {
    name: "churn",
    label: "Churn",
    hint: "Keys removed and replaced by new ones, as a multiple of the keys in the table.",
    placeholder: "1",
    stops: ["0", "0.25", "0.5", "1", "2", "3", "5", "10"],
  },
];

const MORE: Field[] = [
  {
    name: "rebuild_at",
    label: "Rebuild at",
    hint: "Rebuild a table when its keys and tombstones fill this share of the slots.",
    placeholder: "never",
  },
  PROBE_LIMIT,
  { name: "buckets", label: "Buckets", hint: "A power of two.", placeholder: "automatic" },
  { name: "trials", label: "Tables of each design", placeholder: "8" },
  { name: "seed", label: "Random seed", placeholder: "0" },
];

const FIELDS = [...MAIN, ...MORE];

function Body({ values, update }: ViewProps) {
  const result = useResult(question("compare", FIELDS, values), true);
  const inputs = (
    <>
      {MAIN.map((field) => (
        <Input field={field} />
      ))}
      <MoreInputs title="Rebuilds, probe limit and more" fields={MORE} />
    </>
  );
  return <Layout form={{ values, update, fields: FIELDS }} result={result} inputs={inputs} />;
}

export const compare: View = {
  name: "compare",
  title: "Compare",
  heading: "Which design stays fast?",
  lead: "Eleven ways to probe and delete, side by side: when the table is fresh, and after its keys have been replaced.",
  example: { bucket_size: "16", load: "7/8", churn: "1" },
  Body,
};
