/** Prints the web page's table in docs/reference/benchmarks.md. `scripts/bench web` runs it. */

import { chromium, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { LAUNCH, PAGE } from "./browser.ts";

const WORDS = process.env.WORDS ?? "/usr/share/dict/american-english-insane";
const RUNS = 5;

const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;
const row = (name: string, times: number[]) =>
  console.log(`| ${name} | ${median(times).toFixed(0)} ms | ${Math.max(...times).toFixed(0)} ms |`);

/** The page's clock when it has painted a result in one of these states, after an optional slider move. */
function painted(page: Page, states: string[], slide?: { label: string; stop: number }): Promise<number> {
  return page.evaluate(
    async ([states, slide]) => {
      const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      const start = slide ? performance.now() : 0;
      const slider = document.querySelector<HTMLInputElement>(`[aria-label="${slide?.label} slider"]`);
      if (slider) slider.value = String(slide?.stop);
      slider?.dispatchEvent(new Event("input", { bubbles: true }));
      do await frame();
      while (!states.includes(document.querySelector<HTMLElement>(".result")?.dataset.state ?? ""));
      return performance.now() - start;
    },
    [states, slide] as const,
  );
}

/** Each run has a new browser, so that nothing is cached. */
async function inBrowser<T>(fragment: string, measure: (page: Page) => Promise<T>): Promise<T> {
  const browser = await chromium.launch(LAUNCH);
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  // The browser's own start-up would otherwise compete with the page.
  await page.waitForTimeout(1000);
  await page.goto(`${PAGE.href}#${fragment}`, { waitUntil: "commit" });
  return measure(page).finally(() => browser.close());
}

async function repeated(
  fragment: string,
  measure: (page: Page) => Promise<number>,
  runs = RUNS,
): Promise<number[]> {
  const times = [];
  while (times.length < runs) times.push(await inBrowser(fragment, measure));
  return times;
}

async function dragLoad(page: Page): Promise<number[]> {
  await painted(page, ["final"]);
  const times = [];
  for (let stop = 40; stop < 90; stop++)
    times.push(await painted(page, ["preview", "final"], { label: "Load", stop }));
  return times;
}

async function audit(page: Page, keys: string): Promise<number> {
  const start = await painted(page, ["final"]).then(() => performance.now());
  await page.locator("input[type=file]").setInputFiles(keys);
  await page.locator(".remarks", { hasNotText: "keys.txt" }).waitFor({ timeout: 0 });
  await painted(page, ["final"]);
  return performance.now() - start;
}

console.log(`The file is ${(gzipSync(readFileSync(PAGE)).length / 1e6).toFixed(2)} MB with gzip.\n`);
console.log("| Work | Median | Slowest |\n|---|---:|---:|");
row("from opening to the first answer", await repeated("", (page) => painted(page, ["preview", "final"])));
row("from opening to the exact answer", await repeated("", (page) => painted(page, ["final"])));
for (const settings of [
  "1",
  "8",
  "128",
  "8&probe_limit=2",
  "128&probe_limit=2",
  "8&copies=3",
  "16&probing=swiss&buckets=2^14",
]) {
  const name = `b = ${settings}`.replace(/&(\w+)=/g, (_, flag: string) => `, ${flag.replace("_", " ")} `);
  row(
    `a slider's redraw, ${name}`,
    await inBrowser(`explore?load=0.3&keys=1M&bucket_size=${settings}`, dragLoad),
  );
}
row("the example plan", await repeated("plan", (page) => painted(page, ["final"]), 3));
row("the example comparison", await repeated("compare", (page) => painted(page, ["final"]), 3));
row(
  "an audit of the word list with one hash",
  await repeated("audit?hash=xxh3&bucket_size=8&load=0.9", (page) => audit(page, WORDS), 3),
);
row(
  "the same with eleven hashes",
  await repeated("audit?bucket_size=8&load=0.9", (page) => audit(page, WORDS), 3),
);
