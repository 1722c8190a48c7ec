/** The page's numbers are those of the command that it shows. */

import { expect } from "@playwright/test";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { ROOT, test } from "./site.ts";

const LINKS = [
  "explore",
  "explore?bucket_size=16&load=7/8&keys=1T",
  "explore?bucket_size=1&load=0.5&keys=10^12&policy=robin-hood",
  "explore?bucket_size=20&load=90%25&keys=9000&policy=lcfs",
  "explore?bucket_size=4096&load=0.99",
  "explore?bucket_size=8&load=1.5&probe_limit=2",
  "explore?bucket_size=8&load=0.7&copies=1:0.5,2:0.3,8:0.2",
  "explore?bucket_size=4&load=0.9&probing=double",
  "explore?bucket_size=16&load=7/8&buckets=2^10&probing=swiss",
  "plan",
  "plan?keys=1T&page_size=4KiB&record_size=100&header_size=16&hit=p99.9<=2&miss=mean<=2",
  "plan?keys=2^20&page_size=64&record_size=8&max_reads=16",
  "plan?keys=1M&page_size=64&record_size=8&probe_limit=2&dropped=1%25",
  "compare?bucket_size=4&load=0.8&churn=2&buckets=256&rebuild_at=0.95",
  "audit",
  "audit?hash=java&reduce=mask&bucket_size=4&buckets=1024",
  "watch",
];

for (const link of LINKS) {
  test(link, async ({ site }) => {
    await site.open(link);
    await site.expectSameAsCommand();
  });
}

test("CSV has the command's rows", async ({ site }) => {
  await site.open("plan");
  const rounded = (csv: string) => csv.replace(/\d+\.\d+(e-?\d+)?/g, (it) => Number(it).toPrecision(8));
  expect(rounded(await site.download("CSV"))).toBe(rounded(await site.runCommand("csv")));
});

/** One zstd frame with a single uncompressed block (RFC 8878). */
function zstdFrame(text: string): Buffer {
  const block = Buffer.alloc(3);
  block.writeUIntLE((text.length << 3) | 1, 0, 3);
  return Buffer.concat([Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x50]), block, Buffer.from(text)]);
}

const sample = (name: string) => readFileSync(`${ROOT}/samples/${name}`);
const lines = (count: number, key: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => `${key(i)}\n`).join("");

const FILES: [name: string, settings: string, bytes: Buffer | string][] = [
  ["orders.csv.gz", "column=order", gzipSync(sample("orders.csv"))],
  ["sessions.jsonl", "column=session.id&key_type=u64", sample("sessions.jsonl")],
  ["it's 16.txt", "", Buffer.from(`\ufeff${lines(500, (i) => `ключ ${i}\r`)}`, "utf16le")],
  [
    "two.zst",
    "hash=xxh3",
    Buffer.concat([zstdFrame(lines(300, (i) => `a${i}`)), zstdFrame(lines(300, (i) => `b${i}`))]),
  ],
  // Some hash functions treat each range of lengths differently, and differently again on 32 bits.
  ["lengths.txt", "", lines(900, (i) => String(i).padEnd(i % 300, "x"))],
];

for (const [name, settings, bytes] of FILES) {
  test(`the keys of ${name}`, async ({ site }, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(`${outputDir}/${name}`, bytes);
    await site.open(
      `audit?bucket_size=2&load=0.8&${settings}`,
      settings.includes("column") ? "failed" : "final",
    );
    await site.upload(name, bytes);
    await expect(site.result).toContainText(`From '${name}'`);
    await site.reaches();
    await site.expectSameAsCommand(outputDir);
  });
}
