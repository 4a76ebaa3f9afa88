// The disc: its light against direct solves of single places, and what a reader does with it.

import type { Locator, Page } from "@playwright/test";
import type { ProblemInput } from "../../www/src/generated/types";
import { merged } from "../../www/src/model/figure";
import { PRESETS } from "../../www/src/model/presets";
import { Line } from "./content-claims";
import {
  control,
  dragMouse,
  enter,
  expect,
  expectSameProfiles,
  link,
  pointOf,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";
import { between, colourAt, edgeOf, lightnessAt, strokesOf, type Tick, ticksOf } from "./pictures";

const CONTROLS = "view.at globe polarizer view.filter";
const DEGREES = 180 / Math.PI;
const problemOf = (preset: string): ProblemInput => PRESETS.get(preset)?.problem ?? {};

async function open(page: Page, site: string, attributes: object): Promise<{ figure: Locator; disc: Locator }> {
  await page.goto(`${site}embed.html${link({ panels: "disc", controls: CONTROLS, ...attributes })}`);
  const figure = page.locator("stokes-lab");
  await solved(figure);
  return { figure, disc: figure.locator("stokes-picture") };
}

async function choose(figure: Locator, label: string): Promise<void> {
  await control(figure, "globe").getByRole("combobox").selectOption({ label });
  await solved(figure);
}

/**
 * One place under a dipole, on axes that point south, east and up, as a geomagnetist would have them: B = B_p (sin θ/2, 0, cos θ).
 * The axis leans by `lean` degrees from the top of the disc toward the observer.
 */
function placeUnder(base: ProblemInput, key: string, polar: number, lean: number, { x, y, mu }: Tick): ProblemInput {
  const axis = [0, Math.cos(lean / DEGREES), Math.sin(lean / DEGREES)];
  const cos = axis[1] * y + axis[2] * mu;
  const sin = Math.sqrt(1 - cos * cos);
  // The components toward the observer of (n cos θ − m)/sin θ and of (m × n)/sin θ.
  const [south, east] = [(mu * cos - axis[2]) / sin, (-axis[1] * x) / sin];
  const field = {
    [key]: polar * Math.hypot(sin / 2, cos),
    inclination: Math.atan2(sin / 2, cos) * DEGREES,
    azimuth: 0,
  };
  return merged(base, { medium: { field }, output: { rays: [{ mu, azimuth: Math.atan2(east, south) * DEGREES }] } });
}

const CASES = [
  { name: "Ca I 4227", base: problemOf("disc"), key: "gauss", polar: 40, at: 0.04, every: 13 },
  { name: "a split line", base: problemOf("zeeman-slab"), key: "splitting", polar: 2, at: 1, every: 2 },
];

for (const { name, base, key, polar, at, every } of CASES) {
  test(`each place under a dipole has the light of a solve of its own: ${name}`, async ({ page, site }) => {
    const mark = { x: 0, y: 0.8, mu: 0.6 } as Tick;
    const { disc } = await open(page, site, { problem: placeUnder(base, key, polar, 20, mark), view: { at } });
    const ticks = await ticksOf(disc);
    const peak = (value: (tick: Tick) => number): number => Math.max(...ticks.map(value).map(Math.abs));
    const [linear, circular] = [peak((tick) => tick.linear), peak((tick) => tick.v)];
    for (const tick of ticks.filter((_, index) => index % every === 1)) {
      const line = new Line(solveNatively(placeUnder(base, key, polar, 20, tick)));
      const [q, u] = [Math.cos, Math.sin].map((part) => tick.linear * part((2 * tick.turn) / DEGREES));
      expect.soft(Math.abs(tick.i / line.at("i", at) - 1)).toBeLessThan(0.01);
      expect.soft(Math.hypot(q - line.at("q", at), u - line.at("u", at))).toBeLessThan(0.02 * linear);
      expect.soft(Math.abs(tick.v - line.at("v", at))).toBeLessThan(0.02 * circular);
    }

    // What is drawn is those numbers: a tick turns from the limb by its angle, and the tint has the sign of V.
    const strokes = await strokesOf(disc);
    const longest = Math.max(...strokes.map(({ length }) => length));
    for (const stroke of strokes.filter(({ length }) => length > 0.4 * longest)) {
      const [tick] = ticks.filter(({ x, y }) => Math.hypot(x - stroke.x, y - stroke.y) < 0.01);
      expect(between(stroke.angle, Math.atan2(-tick.x, tick.y) * DEGREES + tick.turn)).toBeLessThan(2);
      expect(stroke.length / longest).toBeCloseTo(tick.linear / linear, 1);
    }
    const tinted = ticks.filter(({ v }) => Math.abs(v) > 0.25 * circular);
    expect(new Set(tinted.map(({ v }) => Math.sign(v))).size).toBe(2);
    for (const { x, y, v } of tinted.filter((_, index) => index % 4 === 0)) {
      const [red, , blue] = await colourAt(disc, x, y);
      expect(Math.sign(blue - red)).toBe(Math.sign(v));
    }
  });
}

test("ticks grow toward the limb, change through the line with no solve, and fade or turn in a field", async ({
  page,
  site,
}) => {
  const { figure, disc } = await open(page, site, { preset: "disc" });
  const bare = await ticksOf(disc);
  expect(bare[0].linear).toBeLessThan(1e-6);
  for (const tick of edgeOf(bare)) {
    expect(tick.turn).toBeCloseTo(0, 6);
    expect(tick.linear).toBeGreaterThan(3 * Math.max(...bare.filter(({ mu }) => mu > 0.6).map(({ linear }) => linear)));
  }
  await expect(disc.getByRole("img")).toHaveAccessibleName(
    /Near the limb the light is up to 1\.\d% polarized, along the limb/,
  );

  const solution = await figure.evaluateHandle((element) => Reflect.get(element, "result").rays);
  await enter(figure, "view.at", "1.5");
  await expect(disc).toContainText("+1.5 Å");
  expect(await figure.evaluate((element, rays) => Reflect.get(element, "result")?.rays === rays, solution)).toBe(true);
  const [wing] = edgeOf(await ticksOf(disc));
  const direct = new Line(solveNatively(merged(problemOf("disc"), { output: { rays: [{ mu: wing.mu }] } })));
  expect(wing.linear / direct.at("q", 1.5)).toBeCloseTo(1, 1);
  expect(await lightnessAt(disc, 0.98, 0)).toBeLessThan(0.75 * (await lightnessAt(disc, 0, 0)));

  await enter(figure, "view.at", "900");
  await expect(disc).toContainText(/At \+\d\d?(\.\d+)? Å, the nearest that was solved/);
  await enter(figure, "view.at", "0");
  const longest = async (): Promise<number> => Math.max(...(await strokesOf(disc)).map(({ length }) => length));
  const before = await longest();
  await choose(figure, "Tangled");
  expect(await longest()).toBeLessThan(0.6 * before);
  for (const { turn } of edgeOf(await ticksOf(disc))) expect(turn).toBeCloseTo(0, 6);
  await choose(figure, "Global dipole");
  expect(Math.max(...edgeOf(await ticksOf(disc)).map(({ turn }) => Math.abs(turn)))).toBeGreaterThan(15);
  await choose(figure, "None");
  expect(await ticksOf(disc)).toEqual(bare);
});

test("a click gives a place's profiles, and leaves the dipole where it is", async ({ page, site }) => {
  const base = problemOf("hanle-slab");
  const problem = placeUnder(base, "hanle", 2, 30, { x: 0, y: 0.8, mu: 0.6 } as Tick);
  const { figure, disc } = await open(page, site, { problem, panels: "disc q u" });
  const before = await ticksOf(disc);
  await page.mouse.click(...(await pointOf(disc.locator("canvas"), 0.2, 0.85)));
  const grip = disc.getByRole("slider", { name: "Place on the disc" });
  await expect(grip).toHaveAttribute("aria-valuetext", /toward the lower left$/);
  const result = await solved(figure);
  const [{ mu }] = result.rays;
  const angle = Number(await grip.getAttribute("aria-valuenow")) / DEGREES;
  const [x, y] = [-Math.sin(angle), Math.cos(angle)].map((part) => part * Math.sqrt(1 - mu * mu));
  expect(Math.hypot(x + 0.6, y + 0.7)).toBeLessThan(0.01);
  // The field's angles are rounded to 0.1°.
  expectSameProfiles(result, solveNatively(placeUnder(base, "hanle", 2, 30, { x, y, mu } as Tick)), 5 * WARM);

  await dragMouse(page, await pointOf(grip), await pointOf(disc.locator("canvas"), 1.2, 0.5));
  await expect(grip).toHaveAttribute("aria-valuetext", "μ = 0.05, toward the right");
  await grip.press("ArrowDown");
  await expect(grip).toHaveAttribute("aria-valuetext", "μ = 0.1, toward the right");
  await solved(figure);
  const after = edgeOf(await ticksOf(disc));
  for (const [index, tick] of edgeOf(before).entries()) expect(between(after[index].turn, tick.turn)).toBeLessThan(0.5);

  const address = await figure.getByRole("link", { name: "Open in the calculator" }).getAttribute("href");
  await page.goto(new URL(address ?? "", site).href);
  await solved(page.locator("stokes-calculator"));
  await expect(page.getByRole("slider", { name: "Place on the disc" })).toHaveAttribute(
    "aria-valuetext",
    "μ = 0.1, toward the right",
  );
});

test("a filter dims the limb where that runs across it, whichever way Q counts", async ({ page, site }) => {
  const problem = merged(problemOf("disc"), { output: { positiveQ: "radial" } });
  const { figure, disc } = await open(page, site, { problem });
  await control(figure, "polarizer").getByRole("switch").check();
  await expect(disc).toContainText(/shown \d+ times too strong/);
  const sideOverTop = async (): Promise<number> =>
    (await lightnessAt(disc, 0.97, 0)) / (await lightnessAt(disc, 0, 0.97));
  expect(await sideOverTop()).toBeGreaterThan(1.5);
  const knob = disc.getByRole("slider", { name: "Polarizing filter" });
  await dragMouse(page, await pointOf(knob), await pointOf(disc.locator("canvas"), 0, 0.5));
  await expect(knob).toHaveAttribute("aria-valuenow", /^-?90$/);
  expect(await sideOverTop()).toBeLessThan(1 / 1.5);
  await enter(figure, "view.filter", "40");
  await knob.press("ArrowLeft");
  await expect(knob).toHaveAttribute("aria-valuenow", "45");
  expect(await sideOverTop()).toBeCloseTo(1, 1);
  await expect(disc.getByRole("img")).toHaveAccessibleName(
    /most at the (upper left|lower right), and least at the (upper right|lower left)/,
  );
});

test("a field that changes with height, an instrument's unit, a doublet and a polarized lower level each have a disc", async ({
  page,
  site,
}) => {
  const fieldNodes = [
    { height: 0, gauss: 50, inclination: 70, azimuth: 40 },
    { height: 600, gauss: 10, inclination: 70 },
  ];
  const nodes: ProblemInput = {
    medium: { kind: "atmosphere", line: "sr-i-4607", fieldNodes },
    numerics: { accuracy: "draft" },
  };
  const peaked = merged(problemOf("zeeman-slab"), { medium: { field: { splitting: 0 } } });
  const pumped = merged(problemOf("lower-level"), {
    medium: { thickness: 100, field: { hanle: 0.5, inclination: 0 } },
  });
  for (const [problem, shown] of [
    [pumped, pumped],
    [nodes, nodes],
    [peaked, merged(peaked, { output: { instrument: { unit: "peak" } } })],
    [problemOf("doublet-slab"), problemOf("doublet-slab")],
  ]) {
    await page.goto("about:blank");
    const [tick] = edgeOf(await ticksOf((await open(page, site, { problem: shown })).disc));
    const line = new Line(solveNatively(merged(problem, { output: { rays: [{ mu: tick.mu, azimuth: 0 }] } })));
    const at = line.solution.multiplet?.lines.at(-1)?.centre ?? 0;
    expect(Math.abs(tick.i / line.at("i", at) - 1)).toBeLessThan(0.01);
    expect(Math.abs(tick.linear - Math.hypot(line.at("q", at), line.at("u", at)))).toBeLessThanOrEqual(
      0.02 * tick.linear,
    );
  }
});
