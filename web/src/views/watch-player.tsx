/** Plays the insertions into the three tables in step with each other. */

import { useEffect, useState } from "preact/hooks";
import { WatchTable, type Frame } from "./watch-table.tsx";

export interface Film {
  bucket_size: number;
  buckets: number;
  keys: number[];
  /** Each step is one insertion, and has a frame for each move. */
  tables: { policy: string; steps: Frame[][] }[];
}

const FRAME_MS = 650;

const EMPTY: Frame = { caption: "The table is empty.", keys: [], total_displacement: 0, max_displacement: 0 };

const RULES: Record<string, string> = {
  FCFS: "First come, first served: the new key moves on.",
  LCFS: "Last come, first served: the oldest key moves on.",
  "Robin Hood": "The key that is closest to its home moves on.",
};

interface Props {
  film: Film;
  /** How many keys have been inserted, counting one that is still moving. */
  step: number;
  setStep: (step: number) => void;
}

export function Player({ film, step, setStep }: Props) {
  const [animation, setAnimation] = useState<{ step: number; frame: number }>();
  const [isPlaying, setIsPlaying] = useState(false);
  const lastFrame = Math.max(...film.tables.map(({ steps }) => (steps[step - 1]?.length ?? 1) - 1));
  const frame = animation?.step === step ? Math.min(animation.frame, lastFrame) : lastFrame;
  const isAtEnd = step === film.keys.length;

  const insert = (next: number) => {
    setAnimation({ step: next, frame: 0 });
    setStep(next);
  };
  const jump = (next: number) => {
    setAnimation(undefined);
    setIsPlaying(false);
    setStep(next);
  };
  const toggle = () => {
    if (!isPlaying) insert(isAtEnd ? 1 : step + 1);
    setIsPlaying(!isPlaying);
  };

  useEffect(() => {
    const advance = () => {
      if (frame < lastFrame) setAnimation({ step, frame: frame + 1 });
      else if (isAtEnd) setIsPlaying(false);
      else insert(step + 1);
    };
    const timer = frame < lastFrame || isPlaying ? window.setTimeout(advance, FRAME_MS) : undefined;
    return () => clearTimeout(timer);
  }, [film, step, frame, isPlaying]);

  // Disabling a button would take the keyboard's focus from it.
  const button = (label: string, isAllowed: boolean, act: () => void) => (
    <button type="button" aria-disabled={!isAllowed} onClick={() => isAllowed && act()}>
      {label}
    </button>
  );

  return (
    <div class="player">
      <div class="controls" role="group" aria-label="Playback">
        <button type="button" class="primary" onClick={toggle}>
          {isPlaying ? "Pause" : "Play"}
        </button>
        {button("Step", !isAtEnd, () => insert(step + 1))}
        {button("Back", step > 0, () => jump(step - 1))}
        {button("Empty", step > 0, () => jump(0))}
        <span role="status">
          {step} of {film.keys.length} keys
        </span>
      </div>
      <ol class="queue" aria-label="Keys in order">
        {film.keys.map((key, index) => (
          <li class={index < step ? "done" : ""} aria-current={index === step - 1 ? "step" : undefined}>
            {key}
          </li>
        ))}
      </ol>
      <div class="tables" data-wide={film.bucket_size > 2}>
        {film.tables.map(({ policy, steps }) => {
          const frames = steps[step - 1] ?? [];
          const shown = frames[frame] ?? frames.at(-1) ?? EMPTY;
          return (
            <section aria-label={policy}>
              <h2>{policy}</h2>
              <p class="hint">{RULES[policy]}</p>
              <WatchTable bucketSize={film.bucket_size} buckets={film.buckets} frame={shown} />
              <p class="event">{shown.caption}</p>
              <p class="hint">
                Displacement: <b>{shown.total_displacement}</b> in all, <b>{shown.max_displacement}</b> at
                worst
              </p>
            </section>
          );
        })}
      </div>
      <p class="hint">
        A key marked +2 has a displacement of 2: it is two buckets past its home, so finding it takes three
        reads. After each insertion the total is the same under every policy. Robin Hood shares it out most
        evenly.
      </p>
    </div>
  );
}
