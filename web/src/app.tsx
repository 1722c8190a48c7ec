/** The frame around the five views. */

import { useEffect, useRef, useState } from "preact/hooks";
import { fragment, useRoute, type Values } from "./route.ts";
import { audit } from "./views/audit.tsx";
import { compare } from "./views/compare.tsx";
import { explore } from "./views/explore.tsx";
import { plan } from "./views/plan.tsx";
import { watch } from "./views/watch.tsx";

const VIEWS = [explore, plan, compare, audit, watch];

export function App() {
  const [route, go] = useRoute();
  const view = VIEWS.find(({ name }) => name === route.view) ?? explore;
  const values = route.values ?? view.example;
  const update = (changes: Values, cause = Object.keys(changes).join()) =>
    go({ view: view.name, values: { ...values, ...changes } }, cause);

  // Coming back to a view finds it as it was left.
  const left = useRef(new Map<string, Values | undefined>());
  left.current.set(view.name, route.values);
  useEffect(() => {
    document.title = `${view.title} · linprobe`;
  }, [view]);

  return (
    <>
      <header class="top">
        <p class="brand">
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d="M1 2h4v13H1zm5 5h4v8H6zm5 4h4v4h-4z" />
          </svg>
          <strong>linprobe</strong>
          <span>Hash tables whose cost you know before you build them</span>
        </p>
        <nav aria-label="Views">
          {VIEWS.map(({ name, title }) => (
            <a
              href={fragment({ view: name, values: left.current.get(name) })}
              aria-current={name === view.name ? "page" : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        <h1>{view.heading}</h1>
        <p class="lead">{view.lead}</p>
        <view.Body key={view.name} values={values} update={update} />
      </main>
      <Footer />
    </>
  );
}

function Footer() {
  const [notices, setNotices] = useState("");
  const load = () =>
    setNotices(document.querySelector<HTMLTemplateElement>("#notices")?.content.textContent ?? "");
  return (
    <footer>
      <p>
        Costs are buckets read, not times, and assume a hash function that behaves like a random one. The
        exact model is Svante Janson and Alfredo Viola’s 2014 analysis of linear probing with buckets.
        Everything is calculated on your computer, and this page makes no network requests.
      </p>
      <details onToggle={load}>
        <summary>Licences</summary>
        <pre>{notices}</pre>
      </details>
    </footer>
  );
}
