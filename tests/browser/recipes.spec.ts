// Each recipe of docs/recipes.md, built by its real host and driven as a reader would.

import { execFile } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Locator, Page } from "@playwright/test";
import { unzipSync } from "fflate";
import { pythonTool } from "./browsers.mjs";
import {
  control,
  downloaded,
  dragMouse,
  expect,
  expectTheme,
  openCalculator,
  pointOf,
  ROOT,
  solved,
  test,
} from "./fixtures";
import { print } from "./paper";
import { recipe, writeFiles } from "./recipes";

const run = promisify(execFile);

/** The two figures that most recipes have, each with the key of its control. */
function embedsOf(page: Page): Record<"script" | "iframe", { figure: Locator; key: string }> {
  return {
    script: { figure: page.locator("stokes-lab"), key: "medium.field.hanle" },
    iframe: { figure: page.frameLocator("iframe").locator("stokes-lab"), key: "output.rays.0.mu" },
  };
}

/** Types into a control and steps its slider, with keys that are the shortcuts of many a host. */
async function expectKeysToEdit(figure: Locator, key: string): Promise<void> {
  const [box, slider] = [control(figure, key).getByRole("textbox"), control(figure, key).getByRole("slider")];
  await box.clear();
  await box.pressSequentially("0.5");
  for (const name of ["ArrowLeft", "2", "Enter"]) await box.press(name);
  await expect(slider).toHaveAttribute("aria-valuetext", "0.25");
  await slider.press("ArrowRight");
  await expect.poll(async () => Number(await box.inputValue())).toBeGreaterThan(0.25);
  await solved(figure);
}

/** The iframe has the height of its figure. */
async function expectFitted(page: Page): Promise<void> {
  const { figure } = embedsOf(page).iframe;
  const spare = (): Promise<number> => figure.evaluate((element: HTMLElement) => innerHeight - element.offsetHeight);
  await expect.poll(async () => Math.abs(await spare())).toBeLessThanOrEqual(1);
}

test.describe("reveal.js", () => {
  const slideOf = (page: Page): Locator => page.locator("section.present :is(h2, h3)");

  function writeDeck(folder: string, deck: string): void {
    cpSync(join(ROOT, "node_modules/reveal.js/dist"), join(folder, "dist"), { recursive: true });
    writeFiles(folder, { "index.html": deck });
  }

  for (const [way, title, next, relayed] of [
    ["script", "Field strength", "Line of sight", true],
    ["iframe", "Line of sight", "Questions", true],
    ["iframe", "Line of sight", "Questions", false],
  ] as const) {
    const name = `${way} embed${relayed ? "" : " without resize.js"}`;
    test(`${name}: keys edit, a drag zooms where it was made, a clicker turns the slide`, async ({
      page,
      site,
      host,
    }) => {
      const deck = recipe("reveal.js", site)["index.html"];
      writeDeck(host.folder, relayed ? deck : deck.replace(/.*resize\.js.*\n/, ""));
      await page.goto(`${host.url}#/${way === "script" ? 1 : 2}`);
      const { figure, key } = embedsOf(page)[way];
      await solved(figure);
      if (relayed) await expectTheme(figure, "dark");
      if (relayed && way === "iframe") await expectFitted(page);

      await expectKeysToEdit(figure, key);
      await expect(slideOf(page)).toHaveText(title);
      await expect(page.locator(".reveal")).not.toHaveClass(/paused/);

      expect(await page.evaluate("Reveal.getScale()")).toBeGreaterThan(1.2);
      const chart = figure.locator("[data-panel=q] stokes-chart");
      const before = await chart.evaluateHandle((element) => Reflect.get(element, "layout").x);
      await chart.locator(".area").hover();
      await dragMouse(page, await pointOf(chart.locator(".area"), 0.3), await pointOf(chart.locator(".area"), 0.6));
      const shares = (): Promise<number[]> =>
        chart.evaluate((element, x) => Reflect.get(element, "layout").x.range.map((at: number) => x.share(at)), before);
      await expect.poll(shares).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.6, 2)]);

      const value = await control(figure, key).getByRole("textbox").inputValue();
      await control(figure, key).getByRole("slider").press("PageDown");
      await expect(slideOf(page)).toHaveText(next);
      await page.keyboard.press("PageUp");
      await expect(slideOf(page)).toHaveText(title);
      await expect(control(figure, key).getByRole("textbox")).toHaveValue(value);
    });
  }

  for (const source of ["src", "data-src"]) {
    test(`the PDF view prints each figure whole, on white, with its value: iframe with ${source}`, async ({
      page,
      site,
      host,
    }, info) => {
      writeDeck(host.folder, recipe("reveal.js", site)["index.html"].replace("<iframe src", `<iframe ${source}`));
      await page.emulateMedia({ colorScheme: "dark" });
      await page.goto(`${host.url}?print-pdf`);
      await expect(page.locator(".pdf-page")).toHaveCount(4);
      for (const { figure } of Object.values(embedsOf(page))) await solved(figure);
      const sheets = await print(page, info, { preferCSSPageSize: true });
      expect(sheets).toHaveLength(4);
      for (const [{ text, curves, white }, value] of [
        [sheets[1], /Field strength\s+Γ\s*=\s*1\b/],
        [sheets[2], /Viewing angle\s+μ\s*=\s*0\.11/],
      ] as const) {
        expect(text).toMatch(value);
        expect(text).toMatch(/(−10 .* 10\s+){2}(Frequency x \(Doppler widths\).*){2}/);
        expect(curves).toHaveLength(2);
        expect(Math.min(...curves)).toBeGreaterThan(0.4);
        expect(white).toBeGreaterThan(0.35);
      }
    });
  }
});

test.describe("MkDocs Material", () => {
  for (const system of ["light", "dark"] as const) {
    test(`on a ${system} system, both figures follow the switch and keep their keys`, async ({
      page,
      site,
      host,
    }, info) => {
      const source = info.outputPath("source");
      writeFiles(source, {
        ...recipe("MkDocs Material", site),
        "docs/index.md": "# Notes\n\n[Begin](hanle.md)\n",
        "docs/next.md": "# Next\n",
        // Material takes its fonts from Google unless it is told not to.
        "test.yml": `INHERIT: mkdocs.yml\nsite_url: ${host.url}\ntheme: { font: false, features: [navigation.instant, navigation.footer] }\n`,
      });
      await run(pythonTool("mkdocs"), ["build", "--strict", "-f", join(source, "test.yml"), "-d", host.folder]);
      await page.emulateMedia({ colorScheme: system });
      await page.goto(host.url);
      await page.getByRole("link", { name: "Begin" }).click();

      const embeds = Object.values(embedsOf(page));
      for (const { figure } of embeds) await solved(figure);
      for (const { figure } of embeds) await expectTheme(figure, "light");
      await expectFitted(page);
      for (const theme of ["dark", "light"]) {
        await page.getByTitle(`Switch to ${theme}`).click();
        for (const { figure } of embeds) await expectTheme(figure, theme);
      }
      for (const { figure, key } of embeds) await expectKeysToEdit(figure, key);
      await expect(page).toHaveURL(/hanle\/$/);
      // One document has served both pages: the navigation was instant.
      expect(await page.evaluate(() => performance.getEntriesByType("navigation")[0].name)).toBe(host.url);
    });
  }
});

test("Sphinx, served and from disk: arrows turn the page only outside a figure", async ({ page, site, host }, info) => {
  const source = info.outputPath("source");
  const calculator = await openCalculator(page, site);
  await calculator.getByRole("button", { name: "Embed" }).click();
  const zip = await downloaded(page, calculator.getByRole("button", { name: "Download for my notes" }));
  writeFiles(join(source, "_static"), unzipSync(zip, { filter: ({ name }) => name.startsWith("stokeslab/") }));
  writeFiles(source, { ...recipe("Sphinx"), "index.rst": "Notes\n=====\n\n.. toctree::\n\n   hanle\n   zeeman\n" });
  await run(pythonTool("sphinx-build"), ["-q", "-W", source, host.folder]);

  await page.emulateMedia({ colorScheme: "dark" });
  for (const book of [host.url, `${pathToFileURL(host.folder)}/`]) {
    await page.goto(`${book}hanle.html`);
    for (const { figure, key } of Object.values(embedsOf(page))) {
      await solved(figure);
      await expectKeysToEdit(figure, key);
      await expectTheme(figure, "light");
    }
    await expectFitted(page);
    await expect(page).toHaveURL(`${book}hanle.html`);

    await page.getByRole("heading", { name: "The Hanle effect" }).click();
    await page.keyboard.press("ArrowRight");
    await expect(page).toHaveURL(`${book}zeeman.html`);
    const { rays } = await solved(page.locator("stokes-lab"));
    expect(Math.max(...rays[0].v)).toBeGreaterThan(0);
  }
});

test("MyST builds an iframe, whose figure solves and fits the frame", async ({ page, site, host }, info) => {
  const cwd = info.outputPath("source");
  // MyST would download its theme. An empty one is enough for it to build the content.
  writeFiles(cwd, {
    ...recipe("MyST and Jupyter Book 2", site),
    "myst.yml": "version: 1\nproject: { id: notes }\nsite: { template: ./theme }\n",
    "theme/template.yml": "jtex: v1\ntitle: Empty\n",
  });
  // It also asks npm for its latest version: here it asks the test's own server.
  const env = { ...process.env, npm_config_registry: host.url };
  await run(join(ROOT, "node_modules/.bin/myst"), ["build", "--site", "--strict"], { cwd, env });
  const { mdast } = JSON.parse(readFileSync(join(cwd, "_build/site/content/hanle.json"), "utf8"));
  const [node] = mdast.children[0].children;
  expect(node).toMatchObject({ type: "iframe", width: "100%", title: "Field strength" });

  await page.goto(host.page(`<iframe src="${node.src}" width="700" height="420" style="border: 0"></iframe>`));
  const { figure } = embedsOf(page).iframe;
  await solved(figure);
  await expect(figure.locator("stokes-chart")).toHaveCount(2);
  await expect(figure).toBeInViewport({ ratio: 1 });
  await expectKeysToEdit(figure, "medium.field.hanle");
});
