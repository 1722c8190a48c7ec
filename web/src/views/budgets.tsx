/** Budgets as sentences to fill in. In the URL they are the command's `hit` and `miss` lists. */

import { useContext } from "preact/hooks";
import { FormContext } from "../form/context.ts";
import { Complaint, PLAIN_TEXT } from "../form/input.tsx";

/** Says that a field, or one budget in it, limits the table of a policy. */
export interface Binding {
  policy: string;
  field: string;
  index: number | null;
}

export function Limits({
  bindings,
  field,
  index = null,
}: {
  bindings: Binding[];
  field: string;
  index?: number | null;
}) {
  const policies = bindings.filter((it) => it.field === field && it.index === index).map((it) => it.policy);
  if (policies.length === 0) return null;
  return <p class="badge binding">This budget limits {[...new Set(policies)].join(" and ")}</p>;
}

const SHARES = ["mean", "p50", "p90", "p99", "p99.9", "p99.99", "p99.9999"];

function shareInWords(share: string): string {
  return share === "mean" ? "On average," : `${share.replace(/^p/, "")}% of`;
}

interface Props {
  field: "hit" | "miss";
  bindings: Binding[];
}

export function Budgets({ field, bindings }: Props) {
  const { values, update, failure } = useContext(FormContext);
  const budgets = values[field]?.split(",").filter((budget) => budget !== "") ?? [];
  const set = (all: string[]) => update({ [field]: all.join(",") });
  const searches = field === "hit" ? "hits" : "misses";

  const row = (budget: string, index: number) => {
    const [share = "", reads = ""] = budget.split("<=");
    // A comma would start another budget.
    const change = (share: string, reads: string) =>
      set(budgets.with(index, `${share}<=${reads.replaceAll(",", ".")}`));
    const name = `${field} budget ${index + 1}`;
    return (
      <div class="budget" role="group" aria-label={name}>
        <select
          aria-label={`Share in ${name}`}
          value={share}
          onChange={(it) => change(it.currentTarget.value, reads)}
        >
          {[...new Set([...SHARES, share])].map((own) => (
            <option value={own}>{shareInWords(own)}</option>
          ))}
        </select>
        <span>{searches} read</span>
        <span>
          at most{" "}
          <input
            {...PLAIN_TEXT}
            inputMode="decimal"
            aria-label={`Pages in ${name}`}
            aria-invalid={failure?.parameter === field}
            value={reads}
            onInput={(it) => change(share, it.currentTarget.value)}
          />{" "}
          pages
        </span>
        <button
          type="button"
          class="remove"
          aria-label={`Remove ${name}`}
          onClick={() => set(budgets.toSpliced(index, 1))}
        >
          ×
        </button>
        <Limits bindings={bindings} field={field} index={index} />
      </div>
    );
  };

  return (
    <>
      {budgets.map(row)}
      <Complaint name={field} />
      <button
        type="button"
        class="add"
        onClick={() => set([...budgets, field === "hit" ? "mean<=1.1" : "p99<=8"])}
      >
        + Add a budget for {searches}
      </button>
    </>
  );
}
