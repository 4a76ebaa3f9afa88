// The lessons and the gallery in a browser: every figure solves, and every page is accessible at 360 px.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { Locator } from "@playwright/test";
import type { Plot } from "../../www/src/charts/plot";
import { RECIPES } from "../../www/src/content/figures";
import { merged } from "../../www/src/model/figure";
import {
  calculatorOf,
  enter,
  expect,
  expectAccessible,
  expectLabelledAxes,
  expectSameProfiles,
  plotOf,
  ROOT,
  solved,
  test,
  WARM,
} from "./fixtures";

const LIVE = ":is(stokes-lab, stokes-exhibit)";
const PAGES: string[] = ["lessons", "gallery"].flatMap((folder) =>
  readdirSync(join(ROOT, "www", folder)).map((name) => `${folder}/${name}`),
);

/** The first group of each match in a page's source. */
function found(path: string, pattern: RegExp): string[] {
  return [...readFileSync(join(ROOT, "www", path), "utf8").matchAll(pattern)].map((match) => match[1]);
}

function figuresOf(path: string): string[] {
  return found(path, /<figure id="([^"]+)"/g);
}

async function runAtDraft(figure: Locator, id: string): Promise<void> {
  await expect(figure).toHaveAttribute("data-state", "waiting");
  const draft = merged(RECIPES[id].problem, { numerics: { accuracy: "draft" } });
  await figure.evaluate((element, problem) => Reflect.set(element, "problem", problem), draft);
  await figure.getByRole("button", { name: "Run" }).click();
}

function plotsOf(figure: Locator): Promise<Plot[]> {
  return figure
    .locator("stokes-chart")
    .evaluateAll((charts) => charts.map((chart) => JSON.parse(JSON.stringify(Reflect.get(chart, "shown")))));
}

/** These use their paper's angle-dependent domains in a thick slab, and must say what that does. */
const CREATE_PHOTONS = ["sampoorna-2a", "sampoorna-2b", "sampoorna-3b"];

/** The figure is solved with no other warning than that, and every chart in it has curves of finite numbers. */
async function expectDrawn(figure: Locator, id = ""): Promise<void> {
  await solved(figure);
  const warnings = CREATE_PHOTONS.includes(id) ? [expect.stringContaining("do not conserve photons")] : [];
  expect(await figure.locator(".message").allInnerTexts()).toEqual(warnings);
  await expect(figure.locator("canvas, .sky").first()).toBeVisible();
  for (const { title, series, field } of await plotsOf(figure)) {
    const numbers = [...series.flatMap(({ x, y }) => [...x, ...y]), ...(field?.values.flat() ?? [])];
    expect(numbers.length, title).toBeGreaterThan(4);
    expect(numbers.every(Number.isFinite), title).toBe(true);
  }
  await expectLabelledAxes(figure);
}

/** A lesson's figure has one or two things to move. An exercise has one for each unknown, and a temperature its dots. */
async function expectFewControls(figure: Locator, id: string): Promise<void> {
  const { simulation, panels } = RECIPES[id];
  const counts = simulation?.hidden
    ? [Object.keys(simulation.hidden).length]
    : panels.includes("temperature")
      ? [0]
      : [1, 2];
  expect(counts).toContain(await figure.locator("stokes-control").count());
}

test("the lessons are numbered as in their index, and each leads to its neighbours", () => {
  const names = found("lessons/index.html", /<li>\s*<a href="([^"]+)"/g);
  expect(names.map((name) => `lessons/${name}`).sort()).toEqual(
    PAGES.filter((path) => /^lessons.(?!index)/.test(path)).sort(),
  );
  for (const [place, name] of names.entries()) {
    const path = `lessons/${name}`;
    expect(found(path, /"kicker">([^<]+)/g)).toEqual([`Lesson ${place + 1} of ${names.length}`]);
    expect(found(path, /href="([^"]+)"><small>Next/g)).toEqual([names[place + 1] ?? "../gallery/"]);
    if (place) expect(found(path, /href="([^"]+)"><small>Previous/g)).toEqual([names[place - 1]]);
  }
});

test("every recipe has one figure, and every link between pages leads somewhere", () => {
  expect(PAGES.flatMap(figuresOf).sort()).toEqual(Object.keys(RECIPES).sort());
  for (const path of PAGES) {
    for (const address of found(path, /<a href="([^"]+)"/g)) {
      const [file, id] = address.split("#");
      const target = posix.join(posix.dirname(path), file.replace(/\/$/, "/index.html"));
      expect([...PAGES, "tour/index.html"]).toContain(target);
      if (id) expect(figuresOf(target)).toContain(id);
    }
  }
});

for (const path of PAGES) {
  test(`${path}: every figure solves, and the page is accessible in both themes`, async ({ page, site }) => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.goto(site + path);
    await page.waitForFunction("crossOriginIsolated");
    for (const id of figuresOf(path)) {
      await test.step(id, async () => {
        const figure = page.locator(`#${id} > ${LIVE}`);
        await figure.scrollIntoViewIfNeeded();
        if (RECIPES[id].manual) await runAtDraft(figure, id);
        await expectDrawn(figure, id);
        if (path.startsWith("lessons")) await expectFewControls(figure, id);
        else
          await expect(page.locator(`#${id} figcaption`)).toContainText(/After\s[^(]+\(\d{4}\),\sFig\./, {
            useInnerText: true,
          });
      });
    }
    await expect(page.locator("main")).not.toContainText("$");
    await expectAccessible(page);
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    await expect(page.locator('.frame:not([data-theme="dark"])')).toHaveCount(0);
    await expectAccessible(page);
  });
}

test("the opening figure goes from unpolarized to fully polarized, by keyboard", async ({ page, site }) => {
  await page.goto(`${site}lessons/scattering.html`);
  const figure = page.locator("#one-scattering");
  await expect(figure.getByText("60% polarized")).toBeVisible();
  await figure.getByRole("slider").press("End");
  await expect(figure.getByText("100% polarized")).toBeVisible();
  await figure.getByRole("slider").press("Home");
  await expect(figure.getByText("0% polarized", { exact: true })).toBeVisible();
});

test("a photon forgets its frequency in the core, unless it scatters forward", async ({ page, site }) => {
  await page.goto(`${site}lessons/redistribution.html#memory`);
  const figure = page.locator(`#memory > ${LIVE}`);
  /** The range of emitted frequencies within a tenth of the peak. */
  const emitted = async (absorbed: number): Promise<number[]> => {
    await solved(figure);
    const { series } = await plotOf(figure, "redistribution-cuts");
    const [{ x, y }] = series.filter(({ label }) => label === `x′ = ${absorbed}`);
    const likely = x.filter((_, index) => y[index] > 0.1);
    return [Math.min(...likely), Math.max(...likely)].map((end) => Math.round(end));
  };
  await figure.scrollIntoViewIfNeeded();
  expect(await emitted(2)).toEqual(await emitted(0));
  expect(await emitted(6)).toEqual([4, 8]);
  await enter(figure, "view.angle", "5");
  expect(await emitted(2)).toEqual([2, 2]);
});

test("a study's menus change the line and the solver", async ({ page, site }) => {
  await page.goto(`${site}gallery/danna-2024.html`);
  const figure = page.locator(`#danna-b1 > ${LIVE}`);
  const largestError = async (): Promise<number> => {
    await expectDrawn(figure);
    const [, , { series }] = await plotsOf(figure);
    return Math.max(...series[3].y);
  };
  await figure.scrollIntoViewIfNeeded();
  await figure.getByLabel("Formal solver").selectOption("DELO-linear");
  expect(await largestError()).toBeLessThan(0.01);
  await figure.getByLabel("Setting").selectOption("Ca I 4227");
  expect(await largestError()).toBeGreaterThan(0.1);
});

test("a gallery figure opens in the calculator with the same curves", async ({ page, site }) => {
  await page.goto(`${site}gallery/sampoorna-2011.html`);
  const figure = page.locator(`#sampoorna-1a > ${LIVE}`);
  const result = await solved(figure);
  const [calculator] = await Promise.all([
    page.waitForEvent("popup"),
    figure.getByRole("link", { name: "Open in the calculator" }).click(),
  ]);
  expectSameProfiles(await solved(calculatorOf(calculator)), result, WARM);
  await expect(calculator.getByRole("list", { name: "Curves" })).toContainText("Single scattering");
});
