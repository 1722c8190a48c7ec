/** The fields that several views share. A field has the name of the command's flag. */

import type { Question } from "../engine/types.ts";
import type { Values } from "../route.ts";

export interface Field {
  name: string;
  label: string;
  hint?: string;
  placeholder?: string;
  /** The values at which its slider stops, in increasing order. */
  stops?: string[];
  /** Pairs of a value and its label, which make it a menu. */
  options?: [string, string][];
  isSwitch?: boolean;
}

/** The question that these fields ask. Any other values in the URL are left out. */
export function question(view: string, fields: Field[], values: Values): Question {
  const entry = ({ name, isSwitch }: Field): [string, string | true][] => {
    // A space can be a delimiter.
    const value = values[name]?.trim() || values[name];
    if (!value || (value.trim() === "" && name !== "delimiter")) return [];
    return [[name, isSwitch ? true : value]];
  };
  return { view, fields: Object.fromEntries(fields.flatMap(entry)) };
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export const BUCKET_SIZE: Field = {
  name: "bucket_size",
  label: "Bucket size",
  hint: "The slots that one read brings in, such as the records in a page.",
  stops: [...range(1, 16), 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128].map(String),
};

export const LOAD: Field = {
  name: "load",
  label: "Load",
  hint: "The share of slots in use: 0.9, 90% or 7/8.",
  stops: range(10, 99).map((percent) => String(percent / 100)),
};

export const KEYS: Field = {
  name: "keys",
  label: "Keys",
  hint: "How many keys the table holds: 5000, 1M or 2^20.",
  stops: [
    "100",
    "300",
    ...["k", "M", "G"].flatMap((unit) => [1, 3, 10, 30, 100, 300].map((n) => `${n}${unit}`)),
    "1T",
  ],
};

export const PROBE_LIMIT: Field = {
  name: "probe_limit",
  label: "Probe limit",
  hint: "The most buckets that an insertion tries before a key is dropped.",
  placeholder: "none",
};

export const COPIES: Field = {
  name: "copies",
  label: "Repeated keys",
  hint: "Copies of each key: 3, or 1:0.8,5:0.2 if a fifth of the keys have five.",
  placeholder: "none",
};

export function policy(byDefault: string): Field {
  return {
    name: "policy",
    label: "Insertion policy",
    hint: "Which key moves on when a bucket is full.",
    options: [
      ["", byDefault],
      ["fcfs", "FCFS: the new key"],
      ["robin-hood", "Robin Hood: the key nearest home"],
      ["lcfs", "LCFS: the oldest key"],
    ],
  };
}
