/** Draws one small table. CSS animates each key from its last position. */

export interface Token {
  key: number;
  bucket: number;
  /** `null` for the key that is looking for a slot. */
  slot: number | null;
  displacement: number;
}

export interface Frame {
  caption: string;
  keys: Token[];
  total_displacement: number;
  max_displacement: number;
}

const [WIDTH, HEIGHT, GAP, LABEL] = [52, 28, 4, 22];

/** The first column is for the key that is moving, and the slots follow it. */
const left = (slot: number | null) => (slot === null ? 1 : WIDTH + LABEL + 4 + slot * (WIDTH + GAP));
const top = (bucket: number) => 1 + bucket * (HEIGHT + GAP);

interface Props {
  bucketSize: number;
  buckets: number;
  frame: Frame;
}

export function WatchTable({ bucketSize, buckets, frame }: Props) {
  const rows = Array.from({ length: buckets }, (_, bucket) => bucket);
  const slots = Array.from({ length: bucketSize }, (_, slot) => slot);
  const contents = (bucket: number) =>
    frame.keys
      .filter((it) => it.bucket === bucket && it.slot !== null)
      .map((it) => it.key)
      .sort((a, b) => a - b);
  const description = rows
    .map((bucket) => `Bucket ${bucket}: ${contents(bucket).join(", ") || "empty"}.`)
    .join(" ");
  // Moving an element within the document would cancel its transition.
  const tokens = frame.keys.toSorted((a, b) => a.key - b.key);
  return (
    <svg
      viewBox={`0 0 ${left(bucketSize)} ${top(buckets)}`}
      style={{ maxWidth: `${1.15 * left(bucketSize)}px` }}
      role="img"
      aria-label={description}
    >
      {rows.map((bucket) => (
        <g transform={`translate(0 ${top(bucket)})`}>
          <text class="number" x={left(0) - 6} y={HEIGHT / 2}>
            {bucket}
          </text>
          {slots.map((slot) => (
            <rect class="slot" x={left(slot)} width={WIDTH} height={HEIGHT} rx={6} />
          ))}
        </g>
      ))}
      <g>
        {tokens.map(({ key, bucket, slot, displacement }) => (
          <g
            key={key}
            class={`token ${slot === null ? "moving" : `displaced-${Math.min(displacement, 2)}`}`}
            style={{ transform: `translate(${left(slot)}px, ${top(bucket)}px)` }}
          >
            <rect width={WIDTH} height={HEIGHT} rx={6} />
            <text x={WIDTH / 2} y={HEIGHT / 2}>
              {key}
              {displacement > 0 && <tspan dx={2}>+{displacement}</tspan>}
            </text>
          </g>
        ))}
      </g>
    </svg>
  );
}
