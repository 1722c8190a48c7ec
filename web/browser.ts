/** How the tests and the benchmark start Chromium, and where they find the page. */

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";

const name = process.env.LINPROBE_BROWSER ?? "chromium";

/** The scripts run in the repository's root. */
export const PAGE = pathToFileURL("web/dist/index.html");

export const LAUNCH = {
  executablePath: execFileSync("sh", ["-c", 'command -v "$0"', name], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
};
