/** Where the user drops, chooses or pastes keys. They never go into the URL. */

import { useEffect, useState } from "preact/hooks";
import { Complaint } from "../form/input.tsx";

export const MOST_BYTES = 2 ** 30;

export const PASTED_NAME = "pasted.txt";

interface Props {
  file: File;
  isExample: boolean;
  /** `undefined` goes back to the example. */
  choose: (file?: File) => void;
}

export function KeySource({ file, isExample, choose }: Props) {
  const [isOver, setIsOver] = useState(false);

  // A file that missed the box would otherwise replace the page.
  useEffect(() => {
    const stop = new AbortController();
    const listen = (name: "dragover" | "dragleave" | "drop") => {
      const handle = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        setIsOver(name === "dragover");
        if (name === "drop") choose(event.dataTransfer.files[0]);
      };
      addEventListener(name, handle, { signal: stop.signal });
    };
    (["dragover", "dragleave", "drop"] as const).forEach(listen);
    return () => stop.abort();
  }, [choose]);

  const paste = (text: string) => choose(text === "" ? undefined : new File([text], PASTED_NAME));
  // A text box takes many seconds to lay out a long paste, so that bypasses the box.
  const pasteLong = (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length < 100_000) return;
    event.preventDefault();
    paste(text);
  };

  return (
    <div class="keys" data-over={isOver}>
      <label class="drop">
        <input
          type="file"
          onChange={(it) => it.currentTarget.files?.[0] && choose(it.currentTarget.files[0])}
        />
        <strong>Drop a key file here, or choose one</strong>
        <span>Lines, CSV, TSV or JSON Lines; plain, gzip or zstd. Up to 10 million keys and 1 GiB.</span>
      </label>
      <textarea
        aria-label="Paste keys"
        placeholder="Or paste keys, one on each line"
        rows={2}
        spellcheck={false}
        onPaste={pasteLong}
        onInput={(it) => paste(it.currentTarget.value)}
      />
      <p class="hint">
        Now checking {isExample && "the example file, "}
        <strong>{file.name}</strong>. Your keys stay on this computer: they are not uploaded, and a link to
        this page does not contain them.
      </p>
      <Complaint name="file" />
    </div>
  );
}
