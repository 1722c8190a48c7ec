/** Each view does its job. */

import { expect } from "@playwright/test";
import { gzipSync } from "node:zlib";
import { test } from "./site.ts";

test("Explore opens on a finished example, and every preset has an answer", async ({ site, page }) => {
  await site.open();
  await expect(site.result).toContainText(/Exact.*A hit reads [\d.]+ buckets.*Worst key.*Bytes per key9.412/);
  for (const preset of await page.getByRole("group", { name: "Typical tables" }).getByRole("button").all()) {
    await preset.click();
    await expect(preset).toHaveAttribute("aria-pressed", "true");
    await site.reaches();
    await expect(site.result.getByRole("img", { name: /slow searches/ })).toBeVisible();
    await expect(site.result.locator("figure", { hasText: "this table" })).toBeVisible();
    await expect(site.result).toContainText(/Worst key.*Bytes per key/);
  }
});

test("Plan marks the budget that binds", async ({ site, page }) => {
  await site.open("plan");
  await expect(site.result).toContainText(/FCFS[\d,]+ pages.*Robin Hood[\d,]+ pages/);
  await expect(page.getByRole("group", { name: "hit budget 1" })).toContainText("limits FCFS");
  await page.getByRole("button", { name: "Remove hit budget 2" }).click();
  await expect(site.result).toContainText(/26,595 pages.*99.9% of hits read at most 2 pages/);

  await page.getByRole("button", { name: "Add a budget for misses" }).click();
  await site.field("Pages in miss budget 1").fill("2");
  await expect(page.getByRole("group", { name: "miss budget 1" })).toContainText(
    "limits FCFS and Robin Hood",
  );
});

test("Compare shows each design fresh and after churn", async ({ site }) => {
  await site.open("compare?bucket_size=8&load=0.8&buckets=128");
  for (const name of ["Fresh tables", "After churn"]) {
    await expect(site.result.getByRole("group", { name }).locator("tbody tr")).toHaveCount(11);
  }
});

test("Check a hash takes pasted and dropped keys, and keeps them out of the URL", async ({ site, page }) => {
  await site.open("audit");
  await expect(page.getByRole("form")).toContainText("Your keys stay on this computer");
  await site
    .field("Paste keys")
    .fill(Array.from({ length: 800 }, (_, index) => 64 * index + 777_000).join("\n"));
  await site.field("Hash function").selectOption("identity");
  await expect(site.result).toContainText(/identity spreads these keys worse.*800 keys/);
  expect(page.url()).not.toContain("777");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["1\n2\nthree\n"], "dropped.txt"));
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByRole("alert")).toContainText(/'dropped.txt', line 3.*three/);
});

test("Check a hash refuses more keys than it states", async ({ site, page }) => {
  await site.open("audit");
  await expect(page.getByRole("form")).toContainText("Up to 10 million keys");
  await site.upload("many.gz", gzipSync("k\n".repeat(10_000_001)));
  await expect(page.getByRole("alert")).toContainText("at most 10,000,000 keys");
});

test("Watch ends each insertion with the table that trace gives", async ({ site, page }) => {
  await site.open("watch?keys=3 7 11 2 6 15&buckets=4&bucket_size=2&step=0");
  await page.getByRole("button", { name: "Play" }).click();
  await expect(page.locator(".token.moving")).not.toHaveCount(0);
  await expect(page.getByRole("group", { name: "Playback" })).toContainText(/Play.*6 of 6 keys/);

  for (const step of [6, 5]) {
    for (const [name, policy] of Object.entries({ FCFS: "fcfs", LCFS: "lcfs", "Robin Hood": "robin-hood" })) {
      const trace = JSON.parse(
        await site.runCommand("json", undefined, (it) => it.replace("fcfs", policy)),
      ) as {
        steps: { table: number[][] }[];
      };
      const buckets = trace.steps[step - 1]?.table.map(
        (keys, bucket) => `Bucket ${bucket}: ${keys.toSorted((a, b) => a - b).join(", ") || "empty"}.`,
      );
      await expect(page.getByRole("region", { name }).getByRole("img")).toHaveAccessibleName(
        buckets?.join(" ") ?? "none",
      );
    }
    await page.getByRole("button", { name: "Back" }).click();
  }
  await page.getByRole("button", { name: "Step" }).click();
  await expect(page).toHaveURL(/step=5/);
});
