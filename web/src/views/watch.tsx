import { useResult } from "../engine/use-result.ts";
import { question, range, type Field } from "../form/fields.ts";
import { Input } from "../form/input.tsx";
import { Layout } from "./layout.tsx";
import type { View, ViewProps } from "./view.ts";
import { Player, type Film } from "./watch-player.tsx";

const FIELDS: Field[] = [
  { name: "keys", label: "Keys", hint: "Whole numbers, in the order in which they are inserted." },
  {
    name: "buckets",
    label: "Buckets",
    hint: "A key’s home is its remainder after division by this. With 10 buckets, that is its last digit.",
    stops: range(2, 24).map(String),
  },
  {
    name: "bucket_size",
    label: "Bucket size",
    hint: "The keys that one bucket holds.",
    stops: range(1, 4).map(String),
  },
];

function Body({ values, update }: ViewProps) {
  const result = useResult<Film>(question("watch", FIELDS, values));
  const film = result.answer?.extra;
  const step = Math.min(Math.max(0, parseInt(values.step ?? "") || 0), film?.keys.length ?? 0);
  const inputs = (
    <div class="watch-inputs">
      {FIELDS.map((field) => (
        <Input field={field} />
      ))}
    </div>
  );
  return (
    <Layout form={{ values, update, fields: FIELDS }} result={result} inputs={inputs}>
      {film && <Player film={film} step={step} setStep={(next) => update({ step: String(next) })} />}
    </Layout>
  );
}

export const watch: View = {
  name: "watch",
  title: "Watch",
  heading: "Watch a table fill up",
  lead: "In linear probing, a key whose bucket is full tries the next one. Three policies differ in which key has to move.",
  example: { keys: "12 42 23 53 72 34 82 64 17 92 45 33 79 52", buckets: "10", bucket_size: "2", step: "7" },
  Body,
};
