// <stokes-lab> as pages written against release 0.1.0 use it. Never edited: see released.spec.ts.

import type { Locator } from "@playwright/test";
import { CONTROLS, FIGURE, OTHER_FIGURE, PANELS, PRESETS } from "../released/names";
import { test as base, control, enter, expect, solved } from "./fixtures";

type Attributes = Record<string, unknown>;

const QUICK = { scattering: { redistribution: "complete" }, numerics: { accuracy: "draft" } };
const SLAB = { ...QUICK, medium: { thickness: 1, field: { hanle: 1, inclination: 30 } } };
const UNSOLVED = { manual: "", calculator: "calculator/" };

function tag(attributes: Attributes): string {
  const text = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}='${text(value)}'`);
  return `<stokes-lab${pairs.join("")}></stokes-lab>`;
}

const test = base.extend<{ show: (...figures: Attributes[]) => Promise<Locator[]> }>({
  show: ({ page, site, host }, use) =>
    use(async (...figures) => {
      await page.goto(
        host.page(`<script type="module" src="${site}stokeslab.js"></script>${figures.map(tag).join("")}`),
      );
      return page.locator("stokes-lab").all();
    }),
});

/** What a figure has made of its attributes, from its link to the calculator. It must have ignored none. */
async function understood(figure: Locator): Promise<Attributes> {
  const [address, fragment] = String(await figure.getByRole("link").getAttribute("href")).split("#v=1&");
  expect([address, (await figure.getByRole("alert").allInnerTexts()).join("")]).toEqual(["calculator/", ""]);
  const fields = [...new URLSearchParams(fragment)];
  return Object.fromEntries(fields.map(([name, text]) => [name, name === "panels" ? text : JSON.parse(text)]));
}

function assign(figure: Locator, properties: Attributes): Promise<void> {
  return figure.evaluate((element, values) => void Object.assign(element, values), properties);
}

function press(figure: Locator, name: string): Promise<void> {
  return figure.getByRole("button", { name, exact: true }).click();
}

test("each preset is the same figure, and a problem is laid over it", async ({ show }) => {
  const presets = Object.keys(PRESETS).map((preset) => ({ ...UNSOLVED, preset }));
  const [plain, overlaid, ...figures] = await show(
    UNSOLVED,
    { ...UNSOLVED, preset: "thick-slab", problem: { medium: { damping: 0.5 } } },
    ...presets,
  );
  const expected = Object.values(PRESETS).map(([panels, problem]) => ({ panels, problem }));
  expect(await Promise.all([plain, ...figures].map(understood))).toEqual([expected[0], ...expected]);
  expect(await understood(overlaid)).toMatchObject({ problem: { medium: { thickness: 2e9, damping: 0.5 } } });
});

test("each attribute is read, and is a property that takes text or the value itself", async ({ show }) => {
  const all = { ...FIGURE, panels: "q sweep-q" };
  const [figure, other, byValue, byText] = await show(
    { ...UNSOLVED, ...all },
    { ...UNSOLVED, ...OTHER_FIGURE },
    { manual: "" },
    UNSOLVED,
  );
  expect(await understood(figure)).toEqual(all);
  expect(await understood(other)).toMatchObject(OTHER_FIGURE);

  const controls = ["medium.damping", "view.at"];
  await assign(byValue, { ...FIGURE, panels: ["q", "sweep-q"], controls, calculator: "calculator/" });
  const texts = Object.entries(FIGURE).map(([name, value]) => [name, JSON.stringify(value)]);
  await assign(byText, { ...Object.fromEntries(texts), panels: all.panels, controls: controls.join(" ") });
  for (const assigned of [byValue, byText]) {
    expect(await understood(assigned)).toEqual(all);
    await expect(control(assigned, "view.at")).toBeVisible();
    await expect(assigned).toHaveJSProperty("manual", true);
  }
  await assign(other, { preset: "continuum" });
  expect(await understood(other)).toMatchObject({ problem: PRESETS.continuum[1] });
});

test("each control is there, sets its key, and takes a reach", async ({ show }) => {
  for (const [kind, keys] of Object.entries(CONTROLS)) {
    const [figure] = await show({ ...UNSOLVED, problem: { medium: { kind } }, controls: keys.join(" ") });
    await understood(figure);
    const counts = await Promise.all(keys.map((key) => control(figure, key).locator("input, select").count()));
    expect(keys.filter((_, n) => counts[n] === 0)).toEqual([]);
  }
  const [figure] = await show({ ...UNSOLVED, controls: "output.rays[0].mu:0.2:0.9 medium.thickness:1:1e6" });
  await control(figure, "output.rays.0.mu").getByRole("slider").press("End");
  await control(figure, "medium.thickness").getByRole("slider").press("Home");
  expect(await understood(figure)).toMatchObject({
    problem: { medium: { thickness: 1 }, output: { rays: [{ mu: 0.9 }] } },
  });
});

for (const [kind, problem] of Object.entries({
  slab: SLAB,
  levels: {
    ...QUICK,
    medium: { thickness: 1 },
    transition: { lowerJ: 1, upperJ: 1 },
    scattering: { redistribution: "complete", lowerLevel: "polarized" },
  },
  atmosphere: { ...QUICK, medium: { kind: "atmosphere", continuumOnly: true } },
})) {
  test(`each panel is drawn: ${kind}`, async ({ show }) => {
    const names = PANELS[kind as keyof typeof PANELS];
    const [figure] = await show({ problem, panels: names.join(" "), sweep: { points: 2 }, study: { levels: 2 } });
    await solved(figure);
    const drawings = names.map((name) => figure.locator(`[data-panel="${name}"]`).locator("canvas, svg").first());
    await Promise.all(drawings.map((drawing) => expect(drawing).toBeVisible()));
    expect((await figure.getByRole("alert").allInnerTexts()).join("")).toBe("");
  });
}

test("a manual figure waits for Run, and `solved` brings each result up to the document", async ({ page, show }) => {
  const [figure] = await show({ manual: "", problem: SLAB, panels: "q", controls: "output.rays.0.mu" });
  await expect(figure).toHaveAttribute("data-state", "waiting");
  await expect(figure).toHaveJSProperty("result", undefined);
  await page.evaluate('heard = []; document.addEventListener("solved", ({ detail }) => heard.push(detail))');
  await press(figure, "Run");
  const result = await solved(figure);
  expect([result.converged, await page.evaluate("heard")]).toEqual([true, [result]]);
  await enter(figure, "output.rays.0.mu", "0.5");
  await expect.poll(() => page.evaluate("heard.map(({ rays }) => rays[0].mu)")).toEqual([0.11, 0.5]);
});

test("`data-state` follows a solve that is cancelled or refused, and nonsense is ignored", async ({ show }) => {
  const numerics = { solver: "lambda", maxIterations: 1e5, tolerance: 1e-14 };
  const [figure] = await show({ preset: "thick-slab", problem: { numerics }, panels: "q" });
  await expect(figure).toHaveAttribute("data-state", "solving");
  await press(figure, "Cancel");
  await expect(figure).toHaveAttribute("data-state", "cancelled");

  const [refused, muddled] = await show(
    { problem: { medium: { epsilon: 2 } }, panels: "q" },
    { problem: SLAB, view: "{" },
  );
  await expect(refused).toHaveAttribute("data-state", "failed");
  await expect(refused.getByRole("alert")).toContainText("medium.epsilon");
  await expect(muddled).toHaveAttribute("data-state", "solved");
  await expect(muddled.getByRole("alert")).toContainText("view");
});

test("`theme` and --stokes-lab-height set the look", async ({ show }) => {
  const style = (pixels: number): Attributes => ({
    manual: "",
    panels: "q",
    controls: "view.at",
    style: `--stokes-lab-height: ${pixels}px`,
  });
  const [low, high] = await show({ ...style(200), theme: "dark" }, { ...style(350), theme: "light" });
  await expect(control(low, "view.at")).toHaveCSS("color-scheme", "dark");
  await expect(control(high, "view.at")).toHaveCSS("color-scheme", "light");
  await assign(high, { theme: "dark" });
  await expect(control(high, "view.at")).toHaveCSS("color-scheme", "dark");
  const height = (figure: Locator): Promise<number> => figure.evaluate((element) => element.clientHeight);
  await expect.poll(async () => (await height(high)) - (await height(low))).toBe(150);
});
