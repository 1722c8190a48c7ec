/** Lays out the engine's answer: its sentence, its main numbers, its figures and its tables. */

import type { Answer, Highlight, Table } from "../engine/types.ts";
import type { Field } from "../form/fields.ts";
import { Chart } from "./chart.tsx";
import { explainer, prose, sentence, type Explain } from "./prose.tsx";
import { Takeaways } from "./takeaways.tsx";

interface Props {
  answer: Answer;
  fields: Field[];
  /** A preview cannot be downloaded, because the command would not reproduce it. */
  isFinal: boolean;
}

export function Report({ answer, fields, isFinal }: Props) {
  const { blocks } = answer.document;
  const explain = explainer();
  const headline = blocks.flatMap((block) => ("headline" in block ? [block.headline] : []));
  const paragraphs = blocks.flatMap((block) => ("paragraph" in block ? block.paragraph : []));
  const figures = blocks.flatMap((block) => ("figure" in block ? [block.figure] : []));
  const tables = blocks.flatMap((block) => ("table" in block ? [block.table] : []));
  return (
    <>
      {headline.map((message) => (
        <h2 class="headline">{prose(message, fields, explain)}</h2>
      ))}
      {answer.highlights.length > 0 && (
        <dl class="highlights">{answer.highlights.map((it) => highlight(it, explain))}</dl>
      )}
      {answer.notes.map((note) => (
        <p class="note">{sentence(note, fields)}</p>
      ))}
      {paragraphs.length > 0 && (
        <p class="remarks">{paragraphs.map((message) => [prose(message, fields, explain), " "])}</p>
      )}
      <div class="charts">
        {figures.map((figure, index) => (
          <Chart
            figure={figure}
            caption={explain(figure.caption)}
            drawing={isFinal ? answer.drawings[index] : undefined}
          />
        ))}
      </div>
      {tables.map((it) => table(it, fields, explain))}
      <Takeaways answer={answer} isFinal={isFinal} />
    </>
  );
}

function highlight({ label, value, detail }: Highlight, explain: Explain) {
  return (
    <div>
      <dt>{explain(label)}</dt>
      <dd class="value">{value}</dd>
      <dd>{explain(detail)}</dd>
    </div>
  );
}

function table({ title, rows: [header = [], ...rows], remark }: Table, fields: Field[], explain: Explain) {
  const heading = (text: string | undefined, scope: "col" | "row") =>
    text ? <th scope={scope}>{explain(text)}</th> : <td />;
  const body = (
    <>
      <div class="scroll" role="group" aria-label={title} tabIndex={0}>
        <table>
          <thead>
            <tr>{header.map((text) => heading(text, "col"))}</tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                {header.map((_, column) => (column === 0 ? heading(row[0], "row") : <td>{row[column]}</td>))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {remark.length > 0 && <p class="hint">{prose(remark, fields, explain)}</p>}
    </>
  );
  // This table is for specialists, and is long enough to push everything else out of sight.
  return title === "Every statistic" ? (
    <details class="card" key={title}>
      <summary>{title}</summary>
      {body}
    </details>
  ) : (
    <div class="card" key={title}>
      <h3>{title}</h3>
      {body}
    </div>
  );
}
