/** The JSON that the engine in `web/engine` returns, and the messages that carry it. */

export type Part =
  { text: string } | { parameter: { name: string; value?: string | boolean } } | { call: string };

/** A sentence that may name a field of the form, or a command to run. */
export type Message = Part[];

export interface Axis {
  name: string;
  scale: "linear" | "whole" | "log" | "nines" | { rows: string[] };
  start: number | null;
  end: number | null;
  included: number[];
}

export interface Pen {
  colour: string;
  fill: string;
  thickness: number;
  dashes: string;
  /** An SVG path that starts from the symbol's centre. */
  symbol: string;
}

type Coordinate = number | "Infinity" | "-Infinity";

export interface Series {
  name: string;
  pen: Pen;
  mark: "line" | "dots" | "area" | "intervals";
  points: [Coordinate, Coordinate][];
}

export interface Figure {
  title: string;
  subject: string;
  caption: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Table {
  title: string;
  rows: string[][];
  remark: Message;
}

export type Block = { headline: Message } | { paragraph: Message[] } | { table: Table } | { figure: Figure };

export interface Highlight {
  label: string;
  value: string;
  detail: string;
}

export type Source = "exact" | "limit" | "simulation";

export interface Answer<Extra = unknown> {
  source: Source;
  document: { blocks: Block[] };
  highlights: Highlight[];
  notes: Message[];
  extra: Extra;
  command: string;
  python: string;
  json: string;
  csv: string;
  drawings: string[];
}

export interface Failure {
  /** The field at fault, if it is known. */
  parameter: string | null;
  message: Message;
}

export type Outcome<Extra = unknown> = { answer: Answer<Extra> } | { failure: Failure };

export interface Progress {
  title: string;
  /** From 0 to 1, unless the length of the work is unknown. */
  share?: number;
}

export interface Question {
  view: string;
  fields: Record<string, string | true>;
  file?: File;
}

export interface Job extends Question {
  module: WebAssembly.Module;
  isPreview: boolean;
}

/** After a crash, the worker cannot be used again. Without a `bug`, it ran out of memory. */
export type WorkerReply = { progress: Progress } | { outcome: string } | { crash: { bug?: string } };
