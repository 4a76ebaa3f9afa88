// The helium cloud: its controls, its axes, its sketch, its alignment and its ambiguous fields.

import type { Locator, Page } from "@playwright/test";
import type { Cloud, ProblemInput, Solution } from "../../www/src/generated/types";
import { readFigure } from "../../www/src/model/attributes";
import { labelsOf } from "../../www/src/model/labels";
import { interpolate } from "../../www/src/model/numbers";
import { completeSweep } from "../../www/src/model/parameters";
import {
  choosePanel,
  control,
  downloaded,
  dragMouse,
  enter,
  expect,
  expectAccessible,
  expectLabelledAxes,
  link,
  openCalculator,
  pick,
  plotOf,
  pointOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";

function largest(values: number[]): number {
  return Math.max(...values.map(Math.abs));
}

function panelsOf(figure: Locator): Promise<(string | undefined)[]> {
  return figure.locator(".panel").evaluateAll((all) => all.map(({ dataset }) => dataset.panel));
}

async function cloudInAddress(page: Page): Promise<Cloud> {
  return (await problemInAddress(page)).medium as Cloud;
}

test("a slab becomes a cloud and a slab again, each without what it cannot have", async ({ page, site }) => {
  const problem = { scattering: { orders: 2 }, numerics: { accuracy: "draft", solver: "gmres" } };
  const attributes = { preset: "hanle-slab", problem, panels: "q source geometry", view: {} };
  const calculator = await openCalculator(page, site, attributes);
  await control(calculator, "medium.kind").getByRole("combobox").selectOption("Helium cloud");
  const polarized = await solved(calculator);
  expect([polarized.cloud?.terms.length, polarized.warnings]).toEqual([5, []]);
  expect(await panelsOf(calculator)).toEqual(["q", "geometry"]);
  await expect(calculator.getByRole("checkbox", { name: "Source function", includeHidden: true })).toHaveCount(0);
  await expect(calculator.locator('[data-key="numerics.accuracy"], [data-key="medium.front.height"]')).toHaveCount(0);

  await control(calculator, "scattering.lowerLevel").getByRole("switch").uncheck();
  expect((await solved(calculator)).cloud?.terms[0].levels[0].alignment).toBeCloseTo(0, 9);
  await control(calculator, "medium.field.gauss").getByRole("slider").press("End");
  expect((await cloudInAddress(page)).field.gauss).toBe(5000);
  await control(calculator, "scattering.paschenBack").getByRole("switch").uncheck();
  expect((await problemInAddress(page)).scattering).toEqual({ lowerLevel: "unpolarized", paschenBack: false });

  // A pinned cloud is asked for nothing that the slab's panels need.
  await calculator.getByRole("button", { name: "Pin curve" }).click();
  await control(calculator, "medium.kind").getByRole("combobox").selectOption("Uniform slab");
  await choosePanel(calculator, "Source function");
  expect((await solved(calculator)).depth).toBeDefined();
  await expect(calculator.getByText("Helium cloud (on other axes, not shown)")).toBeVisible();
});

test("profiles and sweeps are over the peak of I, in air, and a saved cloud opens again", async ({ page, site }) => {
  const sweep = { key: "medium.field.gauss", from: 1, to: 20, points: 2 };
  const attributes = { preset: "prominence", panels: "q sweep-q", view: { at: -0.2 }, sweep };
  const calculator = await openCalculator(page, site, attributes);
  const { rays, wavelengths = [], airWavelengths, lineCentre = 0 } = await solved(calculator);
  const expected = rays[0].q.map((q) => (100 * q) / largest(rays[0].i));
  const [profile, swept] = [await plotOf(calculator, "q"), await plotOf(calculator, "sweep-q")];
  expect([profile.y.label, swept.y.label, profile.x.spacing]).toEqual(["Q/Imax (%)", "Q/Imax (%)", "linear"]);
  expect(profile.series[0]).toMatchObject({ x: airWavelengths, y: expected });
  expect(swept.series[0].y[1]).toBeCloseTo(interpolate(wavelengths, expected, lineCentre - 0.2) ?? Number.NaN, 4);

  const file = await downloaded(page, calculator.getByRole("button", { name: "Save" }));
  await calculator.getByRole("combobox", { name: "Example" }).selectOption("thick-slab");
  await pick(calculator, "cloud.json", file);
  await expect.poll(() => panelsOf(calculator)).toEqual(["i", "q", "convergence"]);
  expect((await solved(calculator)).rays[0].q).toEqual(rays[0].q.map((q) => expect.closeTo(q, 7)));
  await expect(calculator.locator(".message")).toHaveCount(0);
});

test("the sketch says where the cloud is, and turns the observer and both fields", async ({ page, site }) => {
  const problem: ProblemInput = { medium: { kind: "cloud", front: { field: { gauss: 5, inclination: 90 } } } };
  const calculator = await openCalculator(page, site, { preset: "prominence", problem, panels: "q geometry" });
  const cone = Math.round((await solved(calculator)).cloud?.cone ?? 0);
  const sketch = calculator.getByRole("group", { name: /^Geometry/ });
  await expect(sketch).toHaveAccessibleName(new RegExp(`off the limb.*±${cone}°.*second cloud`));

  const observer = sketch.getByRole("slider", { name: /^Line of sight/ });
  const [x, y] = await pointOf(observer);
  await dragMouse(page, [x, y], [x - 300, y - 150]);
  await expect(sketch).toHaveAccessibleName(/at disc centre/);
  await dragMouse(page, await pointOf(observer), [x, y + 30]);
  expect((await problemInAddress(page)).output?.rays).toEqual([{ mu: 0, azimuth: 0 }]);

  await sketch.getByRole("slider", { name: /^Front cloud's field/ }).press("ArrowUp");
  await sketch.getByRole("slider", { name: /^Field/ }).press("ArrowRight");
  expect(await cloudInAddress(page)).toMatchObject({ field: { azimuth: 55 }, front: { field: { inclination: 85 } } });
  await control(calculator, "second-cloud").getByRole("switch").uncheck();
  expect((await solved(calculator)).cloud?.front).toBeUndefined();
});

test("the alignment's curves pass through the present solution, and show a narrow crossing", async ({ page, site }) => {
  const problem = { medium: { field: { gauss: 578.8 } } };
  const calculator = await openCalculator(page, site, { preset: "prominence-d3", problem, panels: "alignment" });
  const upper = (await solved(calculator)).cloud?.terms.find(({ role }) => role === "upper");
  const { series, x } = await plotOf(calculator, "alignment");
  expect(series.map(({ label }) => label)).toEqual(["2p ³P₁", "2p ³P₂", "3d ³D₁", "3d ³D₂", "3d ³D₃"]);
  expect(x.marks).toEqual([{ at: 578.8, text: "B = 579 G" }]);
  const own = upper?.levels.find(({ j }) => j === 3)?.alignment ?? Number.NaN;
  expect(interpolate(series[4].x, series[4].y, 578.8)).toBeCloseTo(100 * own, 4);
  const [peak = 0, beside = 0] = [578.8, 600].map((gauss) => interpolate(series[0].x, series[0].y, gauss));
  expect(Math.abs(peak - beside)).toBeGreaterThan(0.3);
  await control(calculator, "view.allLevels").getByRole("switch").check();
  await expect(calculator.locator('[data-panel="alignment"] .legend li')).toHaveCount(9);
});

test("another field is taken with the profiles staying put, and Back undoes that", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "prominence", panels: "q ambiguities" });
  const offers = calculator.getByRole("list", { name: "Other fields" });
  await expect(offers).toContainText("180° ambiguity");
  const [before] = (await solved(calculator)).rays;
  const [best] = before.ambiguities ?? [];
  await calculator.evaluate((figure) =>
    figure.addEventListener("solved", ({ detail }) => Object.assign(window, { firstResult: detail }), { once: true }),
  );
  await offers.getByRole("button").first().click();
  expect((await cloudInAddress(page)).field.inclination).toBeCloseTo(best.field.inclination, 0);
  // The profiles come before the search.
  const [after] = (await (await page.waitForFunction<Solution>("window.firstResult")).jsonValue()).rays;
  expect(after.ambiguities).toBeUndefined();
  expect(largest(after.q.map((q, point) => q - before.q[point]))).toBeLessThan(0.01 * largest(before.q));
  await expect(offers).toContainText("B = 20 G, θB = 70°, χB = 50°");
  await expectAccessible(page);

  await page.goBack();
  await expect(control(calculator, "medium.field.inclination").getByRole("textbox")).toHaveValue("70");
  await enter(calculator, "medium.field.gauss", "0");
  await expect(calculator.getByText("No other field was found")).toBeVisible();
});

test("embeds fetch a cloud's drawings, and say which panels it lacks", async ({ page, site, host }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  const panels = "q geometry ambiguities source";
  const script = `<script type="module" src="${site}stokeslab.js?v=2"></script>
    <stokes-lab preset="filament" panels="${panels}" controls="medium.height medium.epsilon"></stokes-lab>`;
  const frame = `${site}embed.html${link({ preset: "filament", panels, controls: "medium.height medium.epsilon" })}`;
  // Sphinx adds such a query, and the script is still fetched only once.
  await page.route(`${site}stokeslab.js`, (route) => route.abort());
  for (const address of [host.page(script), frame]) {
    await page.goto(address);
    const figure = page.locator("stokes-lab");
    await expect(figure.getByRole("group", { name: /at disc centre/ })).toBeVisible();
    await expect(figure.locator('[data-panel="source"]')).toHaveText("A cloud has no “source” panel.");
    await expect(figure.locator("stokes-control")).toHaveCount(1);
    await figure.getByRole("button", { name: /^Take/ }).first().click();
    await expect(figure.getByRole("button", { name: "Reset" })).toBeVisible();
    await expectLabelledAxes(figure);
  }
  await expectAccessible(page);
});

test("curves are named by their clouds and switches, and a sweep takes a cloud's own slider", () => {
  const labels = (set: object): string[] => labelsOf(readFigure({ preset: "filament", curves: [{}, { set }] }).figure);
  expect(labels({ "medium.front": { velocity: 0 } })).toEqual(["one cloud", "two clouds, v′ = 0 km/s"]);
  expect(labels({ "scattering.lowerLevel": "unpolarized" })).toEqual([
    "Lower-level polarization on",
    "Lower-level polarization off",
  ]);
  const { problem } = readFigure({ preset: "filament", problem: { medium: { front: {} } } }).figure;
  expect(problem.medium).toHaveProperty("front");
  expect(completeSweep({}, problem)).toMatchObject({ key: "medium.field.gauss", from: 0.01, to: 5000 });
});
