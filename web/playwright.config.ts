import { defineConfig } from "@playwright/test";
import { LAUNCH } from "./browser.ts";

export default defineConfig({
  testDir: "tests",
  outputDir: "../target/playwright",
  fullyParallel: true,
  workers: 2,
  // These only end a test that hangs. Other jobs may be keeping the machine busy.
  timeout: 240_000,
  expect: { timeout: 90_000 },
  reporter: "list",
  use: { launchOptions: LAUNCH, viewport: { width: 1280, height: 900 } },
});
