/** Converts an axis of the engine's to a scale of Observable Plot's. */

import type { ScaleOptions } from "@observablehq/plot";
import type { Axis } from "../engine/types.ts";

/** The share of an axis that is left clear at an end that is not fixed. */
const MARGIN = 0.04;

export interface Scale {
  options: ScaleOptions;
  /** Where to draw a value. One that is beyond the axis is drawn at its end. */
  place: (value: number) => number;
  describe: (value: number) => string;
}

function format(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e9))
    return Number(value.toPrecision(4)).toExponential().replace("+", "");
  // Loads such as 0.99999 need more digits than most values.
  return value.toLocaleString(
    "en",
    size >= 1000
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: size > 0.999 && size < 1 ? 9 : 4 },
  );
}

/** Every axis is drawn as a linear one. These functions map a value to its position, and back. */
function transforms({ scale }: Axis): [(value: number) => number, (position: number) => number] {
  if (scale === "log") return [(value) => Math.log10(Math.max(value, 0)), (position) => 10 ** position];
  if (scale === "nines")
    return [(value) => -Math.log10(Math.max(1 - value, 0)), (position) => 1 - 10 ** -position];
  const sign = typeof scale === "object" ? -1 : 1;
  return [(value) => sign * value, (position) => sign * position];
}

/** Round numbers from `low` to `high`, at steps of 1, 2 or 5 times a power of ten. */
function evenTicks(low: number, high: number, most: number, finest: number): number[] {
  const rough = Math.max((high - low) / most, finest);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, index) => (first + index) * step + 0,
  );
}

function logTicks(low: number, high: number, most: number): number[] {
  const decades = evenTicks(Math.floor(low), Math.ceil(high), Infinity, 1);
  const fine = decades.flatMap((power) => [1, 2, 5].map((factor) => power + Math.log10(factor)));
  const inside = fine.filter((position) => position >= low - 1e-9 && position <= high + 1e-9);
  if (inside.length < 3) return evenTicks(10 ** low, 10 ** high, most, 0).map(Math.log10);
  return inside.length <= most + 1 ? inside : evenTicks(low, high, most, 1);
}

export function scaleOf(axis: Axis, values: number[], mostTicks: number): Scale {
  const [forward, back] = transforms(axis);
  const fixed = [axis.start, axis.end].map((end) => (end === null ? undefined : forward(end)));
  const all = [...[...values, ...axis.included].map(forward), ...fixed].filter((it): it is number =>
    Number.isFinite(it),
  );
  const [least, most] = [fixed[0] ?? Math.min(...all), fixed[1] ?? Math.max(...all)];
  const margin = most - least > 1e-12 * Math.abs(most) ? MARGIN * (most - least) : 1;
  const [low, high] = [fixed[0] ?? least - margin, fixed[1] ?? most + margin];

  const rows = typeof axis.scale === "object" ? axis.scale.rows : undefined;
  const describe = (value: number) => rows?.[Math.round(value)] ?? format(value);
  const ticks =
    rows?.map((_, row) => forward(row)) ??
    (axis.scale === "log"
      ? logTicks(low, high, mostTicks)
      : evenTicks(low, high, mostTicks, axis.scale === "linear" ? 0 : 1));
  return {
    options: {
      type: "linear",
      domain: [low, high],
      ticks,
      tickFormat: (position: number) => describe(back(position)),
      grid: true,
      label: axis.name,
    },
    place: (value) => Math.min(Math.max(forward(value), low), high),
    describe,
  };
}
