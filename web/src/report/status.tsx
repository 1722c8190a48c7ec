/** Says where the figures come from, and whether more are on the way. */

import type { Source } from "../engine/types.ts";
import type { Result } from "../engine/use-result.ts";

const SOURCES: Record<Source, [badge: string, final: string, preview: string]> = {
  exact: ["Exact", "Figures marked ~ are simulated.", ""],
  limit: ["Limit model", "Exact for a very large table.", "A preview, for a very large table."],
  simulation: ["Simulated", "Measured in seeded random tables.", "A rough preview, from one small table."],
};

export function Status({ result: { answer, state, progress } }: { result: Result }) {
  const [badge, final, preview] = SOURCES[answer?.source ?? "exact"];
  const hasEstimates = answer?.source !== "exact" || JSON.stringify(answer.document).includes("~");
  const work = progress?.title ?? "computing";
  return (
    <div class="status">
      <p role="status">
        {answer && state !== "stale" ? (
          <>
            <span class={`badge ${answer.source}`}>{badge}</span>{" "}
            {state === "preview" ? preview : hasEstimates && final}
          </>
        ) : (
          <span class="late">
            {answer ? "The figures below are for your previous inputs." : "Working on it."}
          </span>
        )}
      </p>
      {state !== "final" && (
        <label class="late">
          {work}…
          {progress?.share === undefined ? <progress key="endless" /> : <progress value={progress.share} />}
        </label>
      )}
    </div>
  );
}
