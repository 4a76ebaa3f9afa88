// Doublets: their controls, their axis, their level diagram and their tables.

import type { Locator } from "@playwright/test";
import { Scale } from "../../www/src/charts/scale";
import { ticksOf } from "../../www/src/charts/ticks";
import { readFigure } from "../../www/src/model/attributes";
import { withValue } from "../../www/src/model/edit";
import { labelsOf } from "../../www/src/model/labels";
import {
  axesOf,
  control,
  downloaded,
  expect,
  expectAccessible,
  expectLabelledAxes,
  link,
  openCalculator,
  pick,
  plotOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";

const DRAFT = { accuracy: "draft" };

function namesOn(figure: Locator, panel: string): Locator {
  return figure.locator(`[data-panel="${panel}"] .region`);
}

test("a slab becomes a doublet, whose lines merge on an axis that holds still", async ({ page, site }) => {
  const problem = { transition: { lowerJ: 1, upperJ: 2 }, scattering: { typeThree: "hummer" }, numerics: DRAFT };
  const calculator = await openCalculator(page, site, { preset: "hanle-slab", problem, panels: "q source levels" });
  await expect(control(calculator, "scattering.interference")).toHaveCount(0);
  await control(calculator, "doublet").getByRole("switch").check();
  const { multiplet, depth, rays } = await solved(calculator);
  await expect(namesOn(calculator, "q")).toHaveText(["J = 1/2", "J = 3/2"]);
  expect(depth?.profiles[0].at).toBeCloseTo(multiplet?.lines[1].centre ?? 0);
  await expect(calculator.locator('[data-panel="levels"], [data-key="scattering.magnetic"]')).toHaveCount(0);

  await control(calculator, "scattering.interference").getByRole("switch").uncheck();
  expect((await solved(calculator)).rays[0].q).not.toEqual(rays[0].q);

  const placeOfFive = (): Promise<number> =>
    calculator.locator('[data-panel="q"] stokes-chart').evaluate((chart) => Reflect.get(chart, "layout").x.share(5));
  const before = await placeOfFive();
  await control(calculator, "medium.fineStructure.splitting").getByRole("slider").press("Home");
  expect((await solved(calculator)).multiplet?.lines.map(({ centre }) => Math.abs(centre))).toEqual([0, 0]);
  expect(await placeOfFive()).toBe(before);

  await control(calculator, "doublet").getByRole("switch").uncheck();
  expect((await solved(calculator)).multiplet).toBeUndefined();
  expect((await problemInAddress(page)).scattering).toEqual({ redistribution: "angle-averaged" });
});

test("Mg II h and k share an axis with k alone, and their table opens again", async ({ page, site }) => {
  const problem = { numerics: DRAFT };
  const calculator = await openCalculator(page, site, { preset: "mg-ii-k", problem, panels: "q source crossings" });
  await calculator.getByRole("button", { name: "Pin curve" }).click();
  await control(calculator, "medium.line").getByRole("combobox").selectOption("Mg II h and k");
  expect((await solved(calculator)).depth?.profiles[0].at).toBeCloseTo(2796.35, 1);
  const { x } = await plotOf(calculator, "q");
  expect(x.marks).toEqual([
    { text: "h", at: expect.closeTo(2802.7, 1) },
    { text: "k", at: expect.closeTo(2795.53, 1) },
  ]);
  expect((await axesOf(calculator, "q")).x).toEqual([expect.closeTo(2785.6, 0), expect.closeTo(2812.7, 0)]);
  await expectLabelledAxes(calculator);
  await expect(namesOn(calculator, "crossings")).toHaveText("B = 20 G");

  await calculator.getByRole("button", { name: "Export" }).click();
  const table = await downloaded(page, calculator.getByRole("button", { name: "Computed atmosphere as a table" }));
  await pick(calculator, "mg.csv", table);
  await expect(calculator.getByText("Your own atmosphere", { exact: true })).toBeVisible();
  expect((await solved(calculator)).depth?.profiles[0].at).toBeCloseTo(2796.35, 1);
  await expect(control(calculator, "scattering.interference")).toBeVisible();
  await expect(control(calculator, "medium.line")).toHaveCount(0);
});

test("an iframe fetches the level diagram, and says what Na I D leaves out", async ({ page, site }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  const problem = { medium: { kind: "atmosphere", line: "na-i-d" }, numerics: DRAFT };
  await page.goto(`${site}embed.html${link({ problem, panels: "q crossings", controls: "scattering.magnetic" })}`);
  const figure = page.locator("stokes-lab");
  const crossings = (await solved(figure)).multiplet?.diagram.crossings ?? [];
  await expect(namesOn(figure, "q")).toHaveText(["D₁", "D₂"]);
  await expect(figure.locator(".help", { hasText: "hyperfine" })).toBeVisible();
  await expect(figure.locator("stokes-control")).toHaveCount(0);
  await figure.getByRole("button", { name: "Data table: Upper sublevels" }).click();
  await expect(figure.getByRole("cell", { name: "Crossing of" })).toHaveCount(Math.max(crossings.length, 1));
  await expectLabelledAxes(figure);
  await expectAccessible(page);
});

test("an axis with two centres gives each core room, and its ticks are where they say", () => {
  const scale = Scale.around(
    { label: "", spacing: "stretched", centres: [3968.47, 3933.66], width: 0.08, digits: 7 },
    [3900, 4000],
    0,
  );
  for (const centre of scale.axis.centres ?? [])
    expect(scale.share(centre + 0.3) - scale.share(centre - 0.3)).toBeGreaterThan(0.1);
  const ticks = ticksOf(scale, 8);
  expect(ticks.length).toBeGreaterThan(4);
  for (const { share, label } of ticks) expect(scale.valueAt(share)).toBeCloseTo(Number(label), 8);
});

test("a doublet is told from a single line in labels, and a field brings the full theory", () => {
  const curves = [{}, { set: { "medium.fineStructure": { splitting: 10, spin: 0.5 } } }];
  expect(labelsOf(readFigure({ preset: "thick-slab", curves }).figure)).toEqual([
    "single line",
    "Fine-structure splitting = 10, S = 1/2",
  ]);
  const weak = { medium: { fineStructure: {} }, scattering: { magnetic: "hanle" } } as const;
  expect(withValue(weak, "medium.field.hanle", 1).scattering).toEqual({});
});
