// What the browser tests share: the built site under a sub-path, a second origin, and the native command.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";
import { serve } from "../../pkg-config/serve.mjs";
import type { Plot } from "../../www/src/charts/plot";
import type { Result } from "../../www/src/engine/types";
import type { ProblemInput, Solution } from "../../www/src/generated/types";

export { expect };

export const ROOT = resolve(import.meta.dirname, "../..");
export const DIST = join(ROOT, "www/dist");
export const COMMAND = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "release/stokeslab");

/** A quick problem that needs the full engine. */
export const ATMOSPHERE: ProblemInput = {
  medium: { kind: "atmosphere", model: "fal-c", line: "sr-i-4607" },
  numerics: { accuracy: "draft" },
};

interface Host {
  folder: string;
  url: string;
  /** Writes a page of someone else's site, and gives its address. */
  page(body: string): string;
}

export const test = base.extend<{ host: Host; faults: string[] }, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await serve(DIST, { base: "/some/path/" });
      await use(server.url);
      await server.close();
    },
    { scope: "worker" },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: as above
  host: async ({}, use, info) => {
    const folder = info.outputPath("host");
    mkdirSync(folder, { recursive: true });
    const { url, close } = await serve(folder);
    const page = (body: string): string => {
      writeFileSync(join(folder, "notes.html"), `<!doctype html><meta charset="utf-8"><title>Notes</title>${body}`);
      return `${url}notes.html`;
    };
    await use({ folder, url, page });
    await close();
  },
  // In every test: nothing throws uncaught, and no request leaves the machine. The browser reports two cores.
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      await context.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
      context.on("weberror", (error) => faults.push(String(error.error().stack)));
      context.on("request", (request) => {
        if (!/^(http:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url())) faults.push(request.url());
      });
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** The fragment of a link. Values that are not text become JSON. */
export function link(attributes: Record<string, unknown>): string {
  const texts = Object.entries(attributes).map(([name, value]) => [
    name,
    typeof value === "string" ? value : JSON.stringify(value),
  ]);
  return `#${new URLSearchParams([["v", "1"], ...texts])}`;
}

export function calculatorOf(page: Page): Locator {
  return page.locator("stokes-calculator");
}

/** Waits for a figure to finish, and gives its result. A failure shows its message. */
export async function solved(figure: Locator): Promise<Result> {
  await expect(figure).toHaveAttribute("data-state", /solved|failed/);
  expect(await figure.getAttribute("data-state"), (await figure.locator(".error").allInnerTexts()).join()).toBe(
    "solved",
  );
  return figure.evaluate((element) => Reflect.get(element, "result"));
}

/** Opens the calculator, solved. It estimates no errors, unless `view` is given. */
export async function openCalculator(
  page: Page,
  site: string,
  attributes: Record<string, unknown> = {},
): Promise<Locator> {
  await page.goto(site + link({ view: { errors: false }, ...attributes }));
  await solved(calculatorOf(page));
  return calculatorOf(page);
}

/** Gives a `<stokes-lab>` another problem, in place of its preset too. */
export function setProblem(figure: Locator, problem: ProblemInput): Promise<void> {
  return figure.evaluate(async (element, problem) => {
    await Reflect.get(Object.assign(element, { preset: undefined, problem }), "updateComplete");
  }, problem);
}

export function control(figure: Locator, key: string): Locator {
  return figure.locator(`stokes-control[data-key="${key}"]`).first();
}

export async function enter(figure: Locator, key: string, text: string): Promise<void> {
  const box = control(figure, key).getByRole("textbox");
  await box.fill(text);
  await box.press("Enter");
}

/** Shows or hides one of the calculator's panels, by its name in the menu. */
export async function choosePanel(calculator: Locator, name: string, shown = true): Promise<void> {
  await calculator.getByRole("button", { name: "Panels" }).click();
  await calculator
    .getByRole("group", { name: "Panels" })
    .getByRole("checkbox", { name, exact: true })
    .setChecked(shown);
  await calculator.page().keyboard.press("Escape");
}

/** Opens a file in the calculator. */
export function pick(calculator: Locator, name: string, content: Buffer | string): Promise<void> {
  const file = { name, buffer: Buffer.from(content), mimeType: "text/plain" };
  return calculator.locator("input[type=file]").setInputFiles(file);
}

export function plotOf(figure: Locator, panel: string): Promise<Plot> {
  return figure
    .locator(`[data-panel="${panel}"] stokes-chart`)
    .evaluate((chart) => JSON.parse(JSON.stringify(Reflect.get(chart, "shown"))));
}

/** The ends of a panel's axes, in the units of their labels. */
export function axesOf(figure: Locator, panel: string): Promise<Record<"x" | "y", [number, number]>> {
  return figure.locator(`[data-panel="${panel}"] stokes-chart`).evaluate((chart) => {
    const { x, y } = Reflect.get(chart, "layout");
    return { x: x.range, y: y.range };
  });
}

/** A point of an element on the screen, at shares of the way across and down. */
export async function pointOf(element: Locator, across = 0.5, down = 0.5): Promise<[number, number]> {
  const box = await element.boundingBox();
  if (!box) throw new Error(`${element} is not displayed`);
  return [box.x + across * box.width, box.y + down * box.height];
}

export async function dragMouse(page: Page, from: [number, number], to: [number, number]): Promise<void> {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

export async function expectTheme(figure: Locator, theme: string): Promise<void> {
  await expect(figure.locator(".embed")).toHaveCSS("color-scheme", theme);
}

/** Every axis in a figure has three labels or more, and none of them runs into the next. */
export async function expectLabelledAxes(figure: Locator): Promise<void> {
  const faultsOf = (axes: Element[]): (string | null)[] =>
    axes.flatMap((axis) => {
      const boxes = [...axis.children].map((label) => label.getBoundingClientRect());
      const touch = boxes.slice(1).some((box, n) => box.left < boxes[n].right && box.bottom > boxes[n].top + 1);
      return boxes.length < 3 || touch ? [[...axis.children].map((label) => label.textContent).join(" ")] : [];
    });
  await expect.poll(() => figure.locator(".ticks").evaluateAll(faultsOf), { timeout: 10_000 }).toEqual([]);
}

export function problemInAddress(page: Page): Promise<ProblemInput> {
  return page.evaluate(() => JSON.parse(new URLSearchParams(location.hash.slice(1)).get("problem") ?? "null"));
}

export async function downloaded(page: Page, button: Locator): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path());
}

export function runNatively<Output>(subcommand: "solve" | "study" | "fit", request: object): Output {
  return JSON.parse(
    execFileSync(COMMAND, [subcommand, "-"], { input: JSON.stringify(request), encoding: "utf8", maxBuffer: 1e8 }),
  );
}

export function solveNatively(problem: ProblemInput): Solution {
  return runNatively("solve", problem);
}

/** A warm start stops at another iterate than a cold one, so such a pair agrees to the stopping rule only. */
export const WARM = 1e-3;

/** I agrees to a share `tolerance`, and Q, U and V to that share of the largest polarization. */
export function expectSameProfiles(actual: Solution, expected: Solution, tolerance = 1e-6): void {
  expect(actual.rays.map((ray) => ray.i.length)).toEqual(expected.rays.map((ray) => ray.i.length));
  for (const [index, want] of expected.rays.entries()) {
    const got = actual.rays[index];
    const largest = (values: number[]): number => Math.max(...values.map(Math.abs));
    const fractions = ({ i, q, u, v }: typeof want): number[] =>
      [q, u, v].flatMap((stokes) => stokes.map((value, n) => value / i[n]));
    const [found, wanted] = [fractions(got), fractions(want)];
    expect(largest(got.i.map((value, n) => value / want.i[n] - 1))).toBeLessThan(tolerance);
    expect(largest(found.map((value, n) => value - wanted[n]))).toBeLessThan(tolerance * largest(wanted));
  }
}

/** axe finds no violation, and the page is no wider than its window. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  const { violations }: axe.AxeResults = await page.evaluate("axe.run()");
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}
