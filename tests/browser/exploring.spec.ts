// Exploring in the calculator: history, pins, switches, the sketch, sweeps, charts and the other panels.

import { interpolate } from "../../www/src/model/numbers";
import {
  choosePanel,
  control,
  enter,
  expect,
  expectSameProfiles,
  openCalculator,
  plotOf,
  problemInAddress,
  solved,
  solveNatively,
  test,
  WARM,
} from "./fixtures";

const peak = (values: number[]): number => Math.max(...values.map(Math.abs));

test("back and forward undo and redo, and a link restores everything", async ({ page, site, context }) => {
  const calculator = await openCalculator(page, site);
  const box = (key: string) => control(calculator, key).getByRole("textbox");
  await enter(calculator, "medium.field.hanle", "3");
  await enter(calculator, "output.rays.0.mu", "0.5");
  await page.goBack();
  await expect(box("output.rays.0.mu")).toHaveValue("0.11");
  await expect(box("medium.field.hanle")).toHaveValue("3");
  await page.goForward();
  await expect(box("output.rays.0.mu")).toHaveValue("0.5");

  await calculator.getByRole("button", { name: "Pin curve" }).click();
  await choosePanel(calculator, "V/I");
  await calculator.getByRole("button", { name: "Zoom in: Intensity" }).click();
  const other = await context.newPage();
  await other.goto(await page.evaluate(() => location.href));
  const copy = other.locator("stokes-calculator");
  expectSameProfiles(await solved(copy), await solved(calculator), WARM);
  const [ours, theirs] = [await plotOf(calculator, "v"), await plotOf(copy, "v")];
  expect(theirs.x.range).toHaveLength(2);
  expect([theirs.x, theirs.series.length]).toEqual([ours.x, 2]);

  await calculator.getByRole("button", { name: "Reset" }).click();
  await expect(box("medium.field.hanle")).toHaveValue("1");
});

test("a pinned curve stays put, and the legend names what differs", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  const before = (await plotOf(calculator, "q")).series[0];
  await calculator.getByRole("button", { name: "Pin curve" }).click();
  await enter(calculator, "medium.field.hanle", "5");
  await solved(calculator);
  await expect(calculator.locator(".legend span")).toHaveText(["Γ = 5", "Γ = 1"]);
  expect((await plotOf(calculator, "q")).series[1].y).toEqual(before.y);
  const dashes = await calculator
    .locator(".legend path")
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("stroke-dasharray")));
  expect(new Set(dashes).size).toBe(2);
  await calculator.getByRole("button", { name: "Remove curve 2" }).click();
  await expect(calculator.locator(".legend")).toHaveCount(0);
});

test("each effect has a switch, and a signal that vanishes says why", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { panels: "q u v" });
  const flip = async (name: string) => {
    await calculator.getByRole("switch", { name }).click();
    return (await solved(calculator)).rays[0];
  };
  await expect(calculator.locator("[data-panel=v] .note")).toBeVisible();
  const split = await flip("Zeeman effect");
  expect(peak(split.v)).toBeGreaterThan(0);
  await expect(calculator.locator("[data-panel=v] .note")).toHaveCount(0);
  const rotated = await flip("Magneto-optical effects");
  expect(rotated.u).not.toEqual(split.u);
  const core = ({ u }: typeof split): number => Math.abs(u[Math.floor(u.length / 2)]);
  expect(core(await flip("Hanle effect"))).toBeLessThan(core(rotated) / 10);
  await flip("Partial redistribution");
  expect((await problemInAddress(page)).scattering?.redistribution).toBe("complete");
  await enter(calculator, "medium.field.hanle", "0");
  const reason = (await solved(calculator)).rays[0].vanishing?.find(({ stokes }) => stokes === "u")?.reason;
  await expect(calculator.locator("[data-panel=u] .note")).toHaveText(reason ?? "a reason");
});

test("the sketch's arrows follow the mouse and the keys", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { panels: "geometry" });
  const field = calculator.getByRole("slider", { name: /^Field: / });
  const centre = async (): Promise<number[]> => {
    const { x = 0, y = 0, width = 0, height = 0 } = (await field.boundingBox()) ?? {};
    return [x + width / 2, y + height / 2];
  };
  const [x, y] = await centre();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 70, y + 40, { steps: 5 });
  await page.mouse.up();
  const [endX, endY] = await centre();
  expect(Math.hypot(endX - (x - 70), endY - (y + 40))).toBeLessThan(4);
  await calculator.getByRole("slider", { name: /^Line of sight: / }).press("ArrowRight");
  const problem = await problemInAddress(page);
  expect(problem.output?.rays?.[0].azimuth).toBe(5);
  expectSameProfiles(await solved(calculator), solveNatively(problem), WARM);
});

test("sweeps agree with single solves", async ({ page, site }) => {
  const medium = { thickness: 100, field: { hanle: 1, inclination: 60 } };
  const problem = { medium, scattering: { magnetic: "hanle" } } as const;
  const sweep = { key: "medium.epsilon", from: 1e-4, to: 1e-2, points: 3 };
  const calculator = await openCalculator(page, site, {
    problem,
    sweep,
    panels: "centre-to-limb hanle-diagram sweep-i",
  });
  const atCentre = (changes: object, mu = 0.11) => {
    const { i, q, u } = solveNatively({
      ...problem,
      medium: { ...medium, ...changes },
      output: { rays: [{ mu }], frequencies: [0] },
    }).rays[0];
    return { i: i[0], q: (100 * q[0]) / i[0], u: (100 * u[0]) / i[0] };
  };
  const [limb] = (await plotOf(calculator, "centre-to-limb")).series;
  expect(interpolate(limb.x, limb.y, 0.25)).toBeCloseTo(atCentre({}, 0.25).q, 2);
  const [hanle] = (await plotOf(calculator, "hanle-diagram")).series;
  const strongest = atCentre({ field: { hanle: 100, inclination: 60 } });
  expect(hanle.y[0]).toBeCloseTo(0, 6);
  expect(hanle.x.at(-1)).toBeCloseTo(strongest.q, 2);
  expect(hanle.y.at(-1)).toBeCloseTo(strongest.u, 2);
  const [free] = (await plotOf(calculator, "sweep-i")).series;
  expect(free.x).toEqual([1e-4, 1e-3, 1e-2]);
  expect(free.y[2] / atCentre({ epsilon: 1e-2 }).i).toBeCloseTo(1, 2);
});

test("the Stokes panels share a cursor and a zoom, and each has a table", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  const area = await calculator.locator("[data-panel=i] .area").boundingBox();
  if (!area) throw new Error("no chart");
  await page.mouse.move(area.x + 0.4 * area.width, area.y + 50);
  await expect(calculator.locator(".readout")).toHaveCount(3);
  await page.mouse.down();
  await page.mouse.move(area.x + 0.6 * area.width, area.y + 50, { steps: 4 });
  await page.mouse.up();
  const { x, series } = await plotOf(calculator, "u");
  expect(x.range?.[1]).toBeLessThan(Math.max(...series[0].x) / 2);
  await calculator.getByRole("img", { name: /^Linear polarization/ }).press("0");
  expect((await plotOf(calculator, "i")).x.range).toBeUndefined();
  await calculator.getByRole("button", { name: "Data table: Intensity" }).click();
  await expect(calculator.locator("[data-panel=i] tbody tr")).toHaveCount(series[0].x.length);
});

test("the depth panels follow the chosen frequency", async ({ page, site }) => {
  const calculator = await openCalculator(page, site);
  await enter(calculator, "view.at", "4");
  const { depth, residuals } = await solved(calculator);
  expect(depth?.profiles[0].at).toBe(4);
  const [{ x, y }] = (await plotOf(calculator, "source")).series;
  expect(x.at(-1)).toBeGreaterThan(1e3);
  expect([x, y]).toEqual([depth?.position.slice(0, x.length), depth?.profiles[0].source.slice(0, x.length)]);
  expect((await plotOf(calculator, "convergence")).series[0].y).toEqual(residuals);
});

test("a polarized lower level shows its alignment and its sublevels", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, {
    preset: "lower-level",
    problem: { medium: { thickness: 1e3 } },
  });
  await calculator.getByText("Atom", { exact: true }).click();
  await control(calculator, "transition.lowerJ").getByRole("combobox").selectOption("3");
  expect((await problemInAddress(page)).transition).toMatchObject({ lowerJ: 3, upperJ: 2 });
  const { depth } = await solved(calculator);
  const [lower, upper] = (await plotOf(calculator, "alignment")).series;
  expect([lower.y[0], upper.y[0]]).toEqual(
    [depth?.levels?.lowerAlignment[0], depth?.levels?.upperAlignment[0]].map((value) => 100 * Number(value)),
  );
  await expect(calculator.locator("[data-panel=levels] .level")).toHaveCount(7 + 5);
});

test("the redistribution map has Bommier's domains, and wing photons stay in the wing", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { panels: "redistribution redistribution-cuts" });
  const domains = async (): Promise<number[]> =>
    [...new Set((await plotOf(calculator, "redistribution")).field?.regions.flat())].sort();
  const wingPeak = async (): Promise<number> => {
    const [{ x, y }] = (await plotOf(calculator, "redistribution-cuts")).series.filter(
      ({ label }) => label === "x′ = 6",
    );
    return x[y.indexOf(1)];
  };
  expect(await domains()).toEqual([4, 5]);
  expect(Math.abs((await wingPeak()) - 6)).toBeLessThan(0.5);
  await control(calculator, "view.function").getByRole("combobox").selectOption("Type III");
  await solved(calculator);
  expect(await domains()).toEqual([1, 2, 3]);
  expect(Math.abs(await wingPeak())).toBeLessThan(0.5);
});

test("the convergence study finds the order of each scheme", async ({ page, site }) => {
  const study = { opticalDepths: ["trapezoidal", "hermite"] };
  const calculator = await openCalculator(page, site, {
    preset: "continuum",
    study,
    panels: "study-i study-tau study-scale study-profile-q",
  });
  const orders = (await plotOf(calculator, "study-tau")).series.map(({ label }) =>
    Math.round(Number(label.split("order ")[1])),
  );
  expect(orders).toEqual([2, 4]);
  const [, { x, y }] = (await plotOf(calculator, "study-i")).series;
  expect(x).toEqual([11, 21, 41, 81, 161, 321]);
  expect(y[5]).toBeLessThan(y[0] / 100);
  expect((await plotOf(calculator, "study-scale")).series).toHaveLength(5);
  expect((await plotOf(calculator, "study-profile-q")).series).toHaveLength(3);
});
