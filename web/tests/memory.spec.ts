import { expect } from "@playwright/test";
import { gzipSync } from "node:zlib";
import { LAUNCH } from "../browser.ts";
import { test } from "./site.ts";

// This limits WebAssembly to 64 MiB.
test.use({ launchOptions: { ...LAUNCH, args: [...LAUNCH.args, "--js-flags=--wasm-max-mem-pages=1024"] } });

test("the page recovers from a worker that runs out of memory", async ({ site, page }) => {
  await site.open("audit");
  await site.upload(
    "large.gz",
    gzipSync(Array.from({ length: 100_000 }, (_, i) => String(i).padEnd(1000, "x")).join("\n")),
  );
  await expect(page.getByRole("alert")).toContainText("memory");
  await site.upload("small.txt", "a\nb\nc\n");
  await expect(site.result).toContainText("3 keys");
});
