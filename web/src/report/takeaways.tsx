/** The command, the Python call and the numbers, for use elsewhere. */

import { useRef, useState } from "preact/hooks";
import type { Answer } from "../engine/types.ts";
import { Download } from "./download.tsx";

function Snippet({ title, code }: { title: string; code: string }) {
  const [copied, setCopied] = useState<string>();
  const element = useRef<HTMLElement>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(code);
      setCopied(code);
    } catch {
      // Plain HTTP has no clipboard, so the user must press the keys.
      if (element.current) getSelection()?.selectAllChildren(element.current);
    }
  };
  return (
    <div class="snippet" role="group" aria-label={title}>
      <span>{title}</span>
      <code ref={element}>{code}</code>
      <button type="button" class="small" aria-live="polite" onClick={() => void copy()}>
        {copied === code ? "Copied" : "Copy"}
      </button>
    </div>
  );
}

export function Takeaways({ answer, isFinal }: { answer: Answer; isFinal: boolean }) {
  return (
    <div class="card">
      <div class="titled">
        <h3>Take it with you</h3>
        <Download title="numbers" format="json" text={isFinal ? answer.json : undefined} />
        <Download title="numbers" format="csv" text={isFinal ? answer.csv : undefined} />
      </div>
      <Snippet title="Command" code={answer.command} />
      <Snippet title="Python" code={answer.python} />
    </div>
  );
}
