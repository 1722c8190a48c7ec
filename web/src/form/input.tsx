/** One field of a form, with its hint and its error message. */

import type { ComponentChildren } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import { sentence } from "../report/prose.tsx";
import { FormContext } from "./context.ts";
import type { Field } from "./fields.ts";

/** Only positions a slider's thumb. The engine does the real parsing. */
function roughValue(text: string): number {
  const [, left = "", operator = "", right = ""] =
    /^([\d.e+-]+)\s*([kKMGT%^/]?)(.*)$/.exec(text.replaceAll("_", "")) ?? [];
  if (operator === "^") return Number(left) ** Number(right);
  if (operator === "/") return Number(left) / Number(right);
  const scales: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12, "%": 0.01 };
  return Number(left) * (scales[operator] ?? 1);
}

function nearestStop(stops: string[], text: string): number {
  const distances = stops.map((stop) => Math.abs(Math.log(roughValue(stop) / roughValue(text))));
  return Math.max(0, distances.indexOf(Math.min(...distances)));
}

/** The engine's complaint about the field with this name, if it has one. */
export function Complaint({ name }: { name: string }) {
  const { failure, fields } = useContext(FormContext);
  if (failure?.parameter !== name) return null;
  return (
    <p class="complaint" id={`${name}-complaint`} role="alert">
      {sentence(failure.message, fields)}
    </p>
  );
}

export function Input({ field, badge }: { field: Field; badge?: ComponentChildren }) {
  const { values, update, failure } = useContext(FormContext);
  const { name, label, hint, stops, options } = field;
  const value = values[name] ?? "";
  const set = (text: string) => update({ [name]: text });
  const isInvalid = failure?.parameter === name;
  const shared = {
    id: name,
    "aria-invalid": isInvalid,
    "aria-describedby": isInvalid ? `${name}-complaint` : hint && `${name}-hint`,
  };

  let control;
  if (field.isSwitch) {
    control = (
      <input
        {...shared}
        type="checkbox"
        checked={value !== ""}
        onChange={(it) => set(it.currentTarget.checked ? "on" : "")}
      />
    );
  } else if (options) {
    // A link may hold a value that the menu lacks.
    const all = options.some(([own]) => own === value) ? options : [...options, [value, value]];
    control = (
      <select {...shared} value={value} onChange={(it) => set(it.currentTarget.value)}>
        {all.map(([own, text]) => (
          <option value={own}>{text}</option>
        ))}
      </select>
    );
  } else {
    control = (
      <input
        {...shared}
        {...PLAIN_TEXT}
        value={value}
        placeholder={field.placeholder}
        onInput={(it) => set(it.currentTarget.value)}
      />
    );
  }

  return (
    <div class={`field ${field.isSwitch ? "switch" : options ? "menu" : "typed"}`}>
      <label for={name}>{label}</label>
      {control}
      {stops && (
        <input
          type="range"
          aria-label={`${label} slider`}
          aria-valuetext={value}
          max={stops.length - 1}
          value={nearestStop(stops, value)}
          onInput={(it) => set(stops[it.currentTarget.valueAsNumber] ?? value)}
        />
      )}
      {hint && (
        <p class="hint" id={`${name}-hint`}>
          {hint}
        </p>
      )}
      {badge}
      <Complaint name={name} />
    </div>
  );
}

export const PLAIN_TEXT = {
  type: "text",
  autocomplete: "off",
  autocapitalize: "off",
  spellcheck: false,
} as const;

/** Less usual fields. The group opens when one of them is set or at fault, and only the user closes it. */
export function MoreInputs({
  title,
  fields,
  children,
}: {
  title: string;
  fields: Field[];
  children?: ComponentChildren;
}) {
  const { values, failure } = useContext(FormContext);
  const details = useRef<HTMLDetailsElement>(null);
  const isNamed = (name: string) =>
    failure?.message.some((part) => "parameter" in part && part.parameter.name === name);
  const isNeeded = fields.some(({ name }) => values[name] || failure?.parameter === name || isNamed(name));
  useEffect(() => {
    if (isNeeded && details.current) details.current.open = true;
  }, [isNeeded, failure]);
  return (
    <details ref={details}>
      <summary>{title}</summary>
      {children ?? fields.map((field) => <Input key={field.name} field={field} />)}
    </details>
  );
}
