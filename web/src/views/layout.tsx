/** What every view has: a form, and beside it the result. */

import type { ComponentChildren } from "preact";
import type { Result } from "../engine/use-result.ts";
import { FormContext, type Form } from "../form/context.ts";
import { sentence } from "../report/prose.tsx";
import { Report } from "../report/report.tsx";
import { Status } from "../report/status.tsx";

interface Props {
  form: Form;
  result: Result;
  inputs: ComponentChildren;
  /** Shown above the report. */
  children?: ComponentChildren;
}

export function Layout({ form, result, inputs, children }: Props) {
  const { answer, state } = result;
  const failure = form.failure ?? result.failure;
  const culprit = form.fields.find(({ name }) => name === failure?.parameter);
  return (
    <FormContext.Provider value={{ ...form, failure }}>
      <div class="layout">
        <form aria-label="Inputs" onSubmit={(event) => event.preventDefault()}>
          {inputs}
        </form>
        <section class="result" aria-label="Result" data-state={failure ? "failed" : state}>
          {failure ? (
            <div class="refusal" role={culprit ? undefined : "alert"}>
              <h2>
                {culprit ? `Check the field “${culprit.label}”` : "There is no answer for these inputs"}
              </h2>
              <p>{sentence(failure.message, form.fields)}</p>
            </div>
          ) : (
            <>
              <Status result={result} />
              <div class="report" inert={state === "stale"}>
                {children}
                {answer && <Report answer={answer} fields={form.fields} isFinal={state === "final"} />}
              </div>
            </>
          )}
        </section>
      </div>
    </FormContext.Provider>
  );
}
