import { createContext } from "preact";
import type { Failure } from "../engine/types.ts";
import type { ViewProps } from "../views/view.ts";
import type { Field } from "./fields.ts";

export interface Form extends ViewProps {
  /** Every field of the view, so that a message can call one by its label. */
  fields: Field[];
  failure?: Failure;
}

export const FormContext = createContext<Form>({ values: {}, update: () => undefined, fields: [] });
