import { expect } from "@playwright/test";
import { LAUNCH } from "../browser.ts";
import { test } from "./site.ts";

// This limits WebAssembly to 64 MiB.
test.use({ launchOptions: { ...LAUNCH, args: [...LAUNCH.args, "--js-flags=--wasm-max-mem-pages=1024"] } });

test("the page recovers from a worker that runs out of memory", async ({ site, page }) => {
  await site.open("explore?bucket_size=1&load=0.99&keys=19800", "failed");
  await expect(page.getByRole("alert")).toContainText("The browser ran out of memory");
  await site.field("Keys").fill("99");
  await site.reaches();
  await expect(site.result).toContainText(/Exact.*99 keys in 100 buckets/);
});
