/** Turns the engine's messages into text. None of it is ever treated as markup. */

import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Message, Part } from "../engine/types.ts";
import type { Field } from "../form/fields.ts";
import { TERMS } from "./terms.ts";

/** Marks the terms in a text. */
export type Explain = (text: string) => ComponentChildren;

const ANY_TERM = new RegExp(
  `(?<![\\w-])(?:${TERMS.map(([pattern]) => `(${pattern})`).join("|")})(?![\\w-])`,
  "gi",
);

function Term({ word, meaning }: { word: string; meaning: string }) {
  const id = useId();
  return (
    <>
      <button type="button" class="term" popovertarget={id} title={meaning}>
        {word}
      </button>
      <span id={id} class="meaning" popover="auto" role="note" data-meaning={meaning} aria-label={meaning} />
    </>
  );
}

/** The returned function marks each term only the first time that it sees it. */
export function explainer(): Explain {
  const seen = new Set<number>();
  return (text) => {
    const pieces: ComponentChildren[] = [];
    let end = 0;
    for (const match of text.matchAll(ANY_TERM)) {
      const term = match.slice(1).findIndex(Boolean);
      if (seen.has(term)) continue;
      seen.add(term);
      pieces.push(text.slice(end, match.index), <Term word={match[0]} meaning={TERMS[term]?.[1] ?? ""} />);
      end = match.index + match[0].length;
    }
    return [...pieces, text.slice(end)];
  };
}

/** A parameter is called by its field's label, or by the command's flag if the view has no such field. */
export function prose(
  message: Message,
  fields: Field[],
  explain: Explain = (text) => text,
): ComponentChildren {
  return message.map((part: Part) => {
    if ("text" in part) return explain(part.text);
    if ("call" in part) return <code>{part.call}</code>;
    const { name, value } = part.parameter;
    const given = typeof value === "string" ? value : undefined;
    const label = fields.find((field) => field.name === name)?.label;
    if (!label) return <code>{[`--${name.replaceAll("_", "-")}`, given].join(" ").trim()}</code>;
    return <b class="parameter">{given === undefined ? label : `${label} “${given}”`}</b>;
  });
}

/** The engine's errors and notes are clauses, without a capital or a full stop. */
export function sentence([first, ...rest]: Message, fields: Field[]): ComponentChildren {
  const start =
    first && "text" in first ? { text: first.text.replace(/^[a-z]/, (it) => it.toUpperCase()) } : first;
  return prose([...(start ? [start] : []), ...rest, { text: "." }], fields);
}
