// The calculator and an embed in Firefox. Playwright drives only its own build of that, so Puppeteer does this.

import puppeteer from "puppeteer-core";
import { PRESETS } from "../../www/src/model/presets";
import { firefoxPath } from "./browsers.mjs";
import { expect, expectSameProfiles, solveNatively, test } from "./fixtures";

test("the calculator runs on threads, and an embed from another origin on one", async ({ site, host }) => {
  const native = solveNatively(PRESETS.get("hanle-slab")?.problem ?? {});
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath() });
  try {
    const page = await browser.newPage();
    const embed = host.page(`<script type="module" src="${site}stokeslab.js"></script><stokes-lab></stokes-lab>`);
    // Isolation takes a reload, which ends any evaluation that is under way.
    const read = (): Promise<string> =>
      page
        .evaluate(() => {
          const figure = document.querySelector("[data-state=solved]");
          const charts = figure?.shadowRoot?.querySelectorAll("canvas").length;
          return figure ? JSON.stringify({ charts, ...Reflect.get(figure, "result") }) : "";
        })
        .catch(() => "");
    const visit = async (address: string) => {
      await page.goto("about:blank");
      await page.evaluate((url) => location.assign(url), address);
      await expect.poll(read).not.toBe("");
      return JSON.parse(await read());
    };
    await visit(site);
    for (const [address, threaded] of [
      [site, true],
      [embed, false],
    ] as const) {
      const result = await visit(address);
      expect([result.threads > 1, result.charts >= 3]).toEqual([threaded, true]);
      expectSameProfiles(result, native);
    }
  } finally {
    await browser.close();
  }
});
