/** The view and its inputs, which are kept in the URL's fragment: `#plan?keys=1M`. */

import { useEffect, useRef, useState } from "preact/hooks";

export type Values = Record<string, string>;

export interface Route {
  view: string;
  /** Absent until the user changes the view's example. */
  values?: Values;
}

/** Changes to one field that follow each other this closely are one step for the Back button. */
const BURST_MS = 1000;

/** Browsers ignore a page that changes its URL many times a second. */
const WRITE_INTERVAL_MS = 120;

function read(): Route {
  const [view = "", ...query] = location.hash.slice(1).split("?");
  if (query.length === 0) return { view };
  return { view, values: Object.fromEntries(new URLSearchParams(query.join("?"))) };
}

export function fragment({ view, values }: Route): string {
  if (!values) return `#${view}`;
  const given = Object.entries(values).filter(([, value]) => value !== "");
  return `#${view}?${new URLSearchParams(given).toString()}`;
}

/** The setter's `cause` names what the user changed. */
export function useRoute(): [Route, (route: Route, cause: string) => void] {
  const [route, setRoute] = useState(read);
  const last = useRef({ cause: "", time: 0, timer: 0 });

  useEffect(() => {
    const follow = () => {
      clearTimeout(last.current.timer);
      last.current.cause = "";
      setRoute(read());
    };
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  const go = (next: Route, cause: string) => {
    const [before, time] = [last.current, performance.now()];
    const replace = (route: Route) => history.replaceState(null, "", fragment(route));
    clearTimeout(before.timer);
    last.current = { cause, time, timer: 0 };
    if (cause === before.cause && time - before.time < BURST_MS) {
      last.current.timer = window.setTimeout(() => replace(next), WRITE_INTERVAL_MS);
    } else {
      if (before.timer) replace(route);
      history.pushState(null, "", fragment(next));
    }
    setRoute(next);
  };
  return [route, go];
}
