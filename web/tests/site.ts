import { test as base, expect, type Page } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { PAGE } from "../browser.ts";

export const ROOT = resolve(import.meta.dirname, "../..");

/** The built page, as a user sees it. */
export class Site {
  constructor(readonly page: Page) {}

  get result() {
    return this.page.getByRole("region", { name: "Result" });
  }

  async open(fragment = "", state = "final") {
    await this.page.goto(`${PAGE.href}#${fragment}`);
    await this.reaches(state);
  }

  async reaches(state = "final") {
    await expect(this.result).toHaveAttribute("data-state", state);
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true });
  }

  async upload(name: string, bytes: Buffer | string) {
    await this.page
      .locator("input[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(bytes) });
  }

  async download(name: string) {
    const started = this.page.waitForEvent("download");
    await this.page
      .getByRole("button", { name: `Download ${name}` })
      .first()
      .click();
    return readFileSync(await (await started).path(), "utf8");
  }

  /** Runs the command that the page shows, through a shell, as someone who copied it would. */
  async runCommand(format: string, folder = `${ROOT}/samples`, edit = (line: string) => line) {
    const line = await this.page.getByRole("group", { name: "Command" }).locator("code").textContent();
    const env = { ...process.env, PATH: `${ROOT}/target/debug${delimiter}${process.env.PATH}` };
    const run = spawnSync("sh", ["-c", `${edit(line ?? "")} --format ${format}`], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    expect(run.stdout, `${line}: ${run.stderr}`).not.toBe("");
    return run.stdout;
  }

  async expectSameAsCommand(folder?: string) {
    expectClose(
      JSON.parse(await this.download("JSON")),
      JSON.parse(await this.runCommand("json", folder)),
      "JSON",
    );
  }
}

/** Whole numbers and text must be equal. Other numbers may differ by the model's stated accuracy. */
function expectClose(actual: unknown, expected: unknown, path: string): void {
  if (typeof actual === "number" && typeof expected === "number" && !Number.isInteger(expected)) {
    if (!(Math.abs(actual / expected - 1) <= 1e-9))
      throw new Error(`${path} is ${actual}, and not ${expected}`);
  } else if (actual && expected && typeof actual === "object" && typeof expected === "object") {
    if (Object.keys(actual).join() !== Object.keys(expected).join())
      throw new Error(`${path} has other fields`);
    for (const [name, value] of Object.entries(expected))
      expectClose(Reflect.get(actual, name), value, `${path}.${name}`);
  } else if (actual !== expected) {
    throw new Error(`${path} is ${JSON.stringify(actual)}, and not ${JSON.stringify(expected)}`);
  }
}

/** Every test fails if the page throws an error, logs one, or requests anything but itself. */
export const test = base.extend<{ site: Site }>({
  site: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) faults.push(request.url());
    });
    await use(new Site(page));
    expect(faults).toEqual([]);
  },
});
