import type { FunctionComponent } from "preact";
import type { Values } from "../route.ts";

export interface ViewProps {
  values: Values;
  /** Changes with the same `cause` in quick succession are one step in the browser's history. */
  update: (changes: Values, cause?: string) => void;
}

export interface View {
  /** In the URL, and in a question to the engine. */
  name: string;
  title: string;
  heading: string;
  lead: string;
  /** The inputs with which the view opens. */
  example: Values;
  Body: FunctionComponent<ViewProps>;
}
