import { useResult } from "../engine/use-result.ts";
import { COPIES, KEYS, PROBE_LIMIT, policy, question, type Field } from "../form/fields.ts";
import { Input, MoreInputs } from "../form/input.tsx";
import { Budgets, Limits, type Binding } from "./budgets.tsx";
import { Layout } from "./layout.tsx";
import type { View, ViewProps } from "./view.ts";

const DATA: Field[] = [
  KEYS,
  {
    name: "page_size",
    label: "Page size",
    hint: "The bytes that one read brings in: 64 or 4KiB. Each page is one bucket.",
  },
  { name: "record_size", label: "Record size", hint: "The bytes of one key with its value." },
];

const BUDGETS: Field[] = [
  { name: "hit", label: "Budget for hits" },
  { name: "miss", label: "Budget for misses" },
];

const MORE: Field[] = [
  {
    name: "max_reads",
    label: "Pages for the worst key",
    hint: "No key may need more reads than this.",
    placeholder: "no limit",
  },
  {
    name: "risk",
    label: "Risk",
    hint: "The accepted chance that a table has a worse key.",
    placeholder: "1e-9",
  },
  {
    name: "header_size",
    label: "Page header",
    hint: "Bytes of each page that hold no records.",
    placeholder: "0",
  },
  PROBE_LIMIT,
  {
    name: "dropped",
    label: "Keys dropped",
    hint: "The largest share that a probe limit may drop, such as 1%.",
  },
  COPIES,
  policy("Plan FCFS and Robin Hood"),
  { name: "stop_early", label: "Robin Hood misses stop early", isSwitch: true },
];

const FIELDS = [...DATA, ...BUDGETS, ...MORE];

function Body({ values, update }: ViewProps) {
  const result = useResult<{ bindings: Binding[] }>(question("plan", FIELDS, values));
  const bindings = (result.state === "final" && result.answer?.extra.bindings) || [];
  const inputs = (
    <>
      {DATA.map((field) => (
        <Input field={field} />
      ))}
      <fieldset>
        <legend>Budgets</legend>
        <p class="hint">A hit looks for a key that is present, and a miss for one that is absent.</p>
        <Budgets field="hit" bindings={bindings} />
        <Budgets field="miss" bindings={bindings} />
      </fieldset>
      <MoreInputs title="Worst key, probe limit and more" fields={MORE}>
        {MORE.map((field) => (
          <Input field={field} badge={<Limits bindings={bindings} field={field.name} />} />
        ))}
      </MoreInputs>
    </>
  );
  return <Layout form={{ values, update, fields: FIELDS }} result={result} inputs={inputs} />;
}

export const plan: View = {
  name: "plan",
  title: "Plan",
  heading: "How small can your table be?",
  lead: "Say what you store and what a lookup may cost. The answer is the smallest table that meets every budget.",
  example: { keys: "1M", page_size: "4KiB", record_size: "100", hit: "p99.9<=2,mean<=1.1" },
  Body,
};
