/** Keeps a view's result up to date with its inputs. */

import { useEffect, useState } from "preact/hooks";
import { Lane } from "./lane.ts";
import type { Answer, Failure, Outcome, Progress, Question } from "./types.ts";

/** While a slider is being dragged, only previews are computed. */
const SETTLE_MS = 150;

const previews = new Lane(250);
const answers = new Lane(0);

export interface Result<Extra = unknown> {
  answer?: Answer<Extra>;
  failure?: Failure;
  /** `stale` means that the answer, if there is one, belongs to earlier inputs. */
  state: "stale" | "preview" | "final";
  progress?: Progress;
}

interface Received {
  inputs: string;
  file?: File;
  outcome: Outcome;
  isPreview: boolean;
}

/** Without a `question`, nothing is computed. */
export function useResult<Extra>(question: Question | undefined, hasPreview = false): Result<Extra> {
  const [received, setReceived] = useState<Received>();
  const [progress, setProgress] = useState<Progress>();
  const inputs = JSON.stringify(question?.fields);
  const file = question?.file;

  useEffect(() => {
    if (!question) return;
    let isCurrent = true;
    let timer: number | undefined;
    const show = (outcome: Outcome, isPreview: boolean) => setReceived({ inputs, file, outcome, isPreview });
    const askInFull = () =>
      answers.submit({
        question,
        isPreview: false,
        onProgress: setProgress,
        onOutcome: (it) => show(it, false),
      });
    const onPreview = (outcome: Outcome) => {
      // Some valid tables have no preview, so only the full answer can refuse the inputs.
      if ("answer" in outcome) show(outcome, true);
      if (isCurrent) timer = window.setTimeout(askInFull, "answer" in outcome ? SETTLE_MS : 0);
    };
    if (hasPreview) previews.submit({ question, isPreview: true, onOutcome: onPreview });
    else askInFull();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      answers.cancel();
      setProgress(undefined);
    };
  }, [inputs, file]);

  if (!question) return { state: "final" };
  if (!received) return { state: "stale", progress };
  const { outcome, isPreview } = received as Received & { outcome: Outcome<Extra> };
  const answer = "answer" in outcome ? (outcome.answer as Answer<Extra>) : undefined;
  if (received.inputs !== inputs || received.file !== file) return { answer, state: "stale", progress };
  return isPreview ? { answer, state: "preview", progress } : { ...outcome, answer, state: "final" };
}
