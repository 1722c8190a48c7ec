/** What holds in every view. */

import { expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { PAGE } from "../browser.ts";
import { test } from "./site.ts";

/** Its exact figures take several seconds. */
const SLOW_TABLE = "explore?bucket_size=1&load=0.99&keys=19800&policy=fcfs";

test("it is one file that works from a web server", async ({ site, page }) => {
  const requests: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "content-type": "text/html" }).end(readFileSync(PAGE));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  await site.reaches().finally(() => server.close());
  expect(requests).toEqual(["/"]);
  await page.getByText("Licences").click();
  await expect(page.locator("footer pre")).toContainText(/rayon.*preact/s);
});

test("a reload and Back show the same thing", async ({ site, page }) => {
  await site.open();
  await site.field("Keys").fill("2^16");
  await site.field("Load").fill("3/4");
  await expect(site.result).toContainText("65,536 keys in 10,923 buckets");
  await page.reload();
  await expect(site.result).toContainText("65,536 keys in 10,923 buckets");
  await page.getByRole("link", { name: "Plan" }).click();
  await expect(site.result).toContainText("For 1,000,000 keys");
  await page.goBack();
  await page.goBack();
  await expect(site.field("Load")).toHaveValue("0.85");
  await expect(site.result).toContainText("65,536 keys in 9,638 buckets");
});

test("a bad input gets its message beside the field, and no result", async ({ site }) => {
  await site.open();
  for (const [label, text, message] of [
    ["Load", "1.2", /1\.2/],
    ["Bucket size", "0", /at least/],
    ["Keys", "1,000", /Keys “1,000” is not valid.*1M/],
    ["Bytes per slot", "4 parsecs", /not valid/],
  ] as const) {
    const before = await site.field(label).inputValue();
    await site.field(label).fill(text);
    await expect(site.field(label)).toHaveAttribute("aria-invalid", "true");
    await expect(site.field(label)).toHaveAccessibleDescription(message);
    await expect(site.result).not.toContainText("A hit reads");
    await site.field(label).fill(before);
    await site.reaches();
  }
});

test("text from a URL or a file stays text", async ({ site, page }) => {
  const markup = "<b id=bold>x";
  await site.open(
    `explore?bucket_size=${encodeURIComponent(markup)}&load=0.5&policy=${encodeURIComponent(markup)}`,
    "failed",
  );
  await expect(site.result).toContainText(markup);
  await site.open("audit");
  await site.upload(`${markup}.txt`, "a\nb\n");
  await expect(site.result).toContainText(`From '${markup}.txt'`);
  await expect(page.locator("#bold")).toHaveCount(0);
});

test("slow work shows the limit model and its progress, and new input cancels it", async ({ site, page }) => {
  await site.open(SLOW_TABLE, "preview");
  await expect(site.result).toContainText(/Limit model.*preview.*A hit reads 50.50/);
  await expect(site.result.getByRole("progressbar")).toBeVisible();
  await expect(page.getByRole("button", { name: "Download JSON" })).toBeDisabled();
  await site.field("Load").fill("0.5");
  await site.reaches();
  await expect(site.result).toContainText(/Exact.*19,800 keys in 39,600 buckets/);
});

test("an old result is marked as old, and endless work can be abandoned", async ({ site }) => {
  await site.open("compare?bucket_size=8&load=0.5&buckets=64&trials=1");
  await site.field("Churn").fill("1000000");
  await site.reaches("stale");
  await expect(site.result.getByRole("status")).toContainText("for your previous inputs");
  await expect(site.result.locator(".report")).toHaveAttribute("inert");
  await site.field("Churn").fill("0");
  await site.reaches();
});

test("a figure has read-outs and can be downloaded, and the call can be copied", async ({
  site,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await site.open("explore?bucket_size=1&load=1/2");
  const plot = site.result.getByRole("img", { name: /fuller table/ });
  await plot.locator("[data-part=dot] path").last().hover({ force: true });
  await expect(plot.locator("[aria-label=tip]")).toContainText(/miss.*Load: 0.5.*Mean buckets read: 2.5/);
  expect(await site.download("SVG")).toMatch(/^<svg .*slow searches/);
  await page.getByRole("group", { name: "Python" }).getByRole("button").click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'linprobe.analyze(bucket_size=1, load="1/2")',
  );
});
