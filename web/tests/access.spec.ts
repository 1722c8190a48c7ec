/** The page works for everyone: in either theme, on a phone, and with only a keyboard. */

import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { test } from "./site.ts";

const LINKS = [
  "explore",
  "plan",
  "compare?bucket_size=8&load=0.8&buckets=64",
  "audit",
  "watch",
  "plan?keys=x",
];

for (const link of LINKS) {
  test(`${link} passes axe and fits its window`, async ({ site, page }) => {
    await site.open(link, link.endsWith("=x") ? "failed" : "final");
    for (const [colorScheme, width] of [
      ["light", 1280],
      ["dark", 360],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      await expect
        .poll(() => page.evaluate(() => document.documentElement.scrollWidth - innerWidth))
        .toBeLessThanOrEqual(0);
      expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
    }
  });
}

test("the keyboard alone moves a slider and explains a term", async ({ site, page }) => {
  await site.open();
  const tabTo = async (target: ReturnType<typeof site.field>) => {
    for (
      let presses = 0;
      presses < 60 && !(await target.evaluate((it) => it === document.activeElement));
      presses++
    ) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await tabTo(site.field("Load slider"));
  await page.keyboard.press("ArrowRight");
  await expect(site.result).toContainText("(load 0.8600)");
  await site.reaches();
  await tabTo(site.result.getByRole("button", { name: "FCFS" }));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("note", { name: "First come, first served" })).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 700 } });

  test("a tap reads a value off a plot", async ({ site }) => {
    await site.open("explore?bucket_size=1&load=1/2");
    const plot = site.result.getByRole("img", { name: /fuller table/ });
    await plot.locator("[data-part=dot] path").last().tap({ force: true });
    await expect(plot.locator("[aria-label=tip]")).toContainText("Mean buckets read: 2.5");
  });
});
