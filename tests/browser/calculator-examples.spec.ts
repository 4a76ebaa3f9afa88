// The sentence of each example, held to the solver. Those of the four pictures are checked with the pictures.

import { holds, likenessOf } from "../../www/src/calculator/caption";
import { EXAMPLES } from "../../www/src/calculator/examples";
import { readFigure } from "../../www/src/model/attributes";
import { problemOf } from "../../www/src/model/edit";
import { interpolate } from "../../www/src/model/numbers";
import { PRESETS, type PresetName } from "../../www/src/model/presets";
import { expectBetween, expectNear, gap, Line } from "./content-claims";
import { enter, expect, openCalculator, plotOf, solved, solveNatively, test } from "./fixtures";
import { button, pressFit } from "./observations";

const [GAMMA, GAUSS] = ["medium.field.hanle", "medium.field.gauss"];
const [INCLINATION, AZIMUTH, MU] = ["medium.field.inclination", "medium.field.azimuth", "output.rays.0.mu"];
const REDISTRIBUTION = "scattering.redistribution";
const PICTURES = ["disc", "spectrograph-limb", "spectrograph-region", "atom"];

type Stokes = "q" | "u" | "v";
/** Solves the example with these changes. `invited` ones must leave its sentence on show. */
type Solve = (set?: Record<string, unknown>, invited?: boolean) => Line;

const size = (line: Line, stokes: Stokes, from?: number, to?: number): number =>
  Math.abs(line.peak(stokes, from, to).value);
const linear = (line: Line): number =>
  Math.max(...line.profile("q").map((q, index) => Math.hypot(q, line.profile("u")[index])));
/** A cloud's signal at its largest, as the page shows it: over the peak of I. */
const overPeak = ({ solution: { rays } }: Line, stokes: Stokes): number =>
  Math.max(...rays[0][stokes].map(Math.abs)) / Math.max(...rays[0].i);

function expectNone(line: Line, ...signals: Stokes[]): void {
  for (const stokes of signals) expect.soft(size(line, stokes), stokes).toBeLessThan(1e-8);
}

/** The places of a profile's maxima, or with `sign` −1 of its minima, within `reach` of the line's centre. */
function summits(line: Line, stokes: Stokes | "i", reach: number, sign = 1): number[] {
  const y = line.profile(stokes).map((value) => sign * value);
  return line.x.filter((x, n) => Math.abs(x) < reach && y[n] > y[n - 1] && y[n] >= y[n + 1]);
}

/** The sharpest bend of U/I: the change of its slope from one step of 0.05 to the next. */
function bend(line: Line): number {
  const u = Array.from({ length: 100 }, (_, step) => line.at("u", step / 20));
  return Math.max(...u.slice(2).map((value, n) => Math.abs(value - 2 * u[n + 1] + u[n])));
}

const CLAIMS: Partial<Record<PresetName, (solve: Solve) => void>> = {
  "hanle-zeeman-slab"(solve) {
    const [line, bare, away] = [solve(), solve({ [GAMMA]: 0 }), solve({ [INCLINATION]: 135, [AZIMUTH]: -160 })];
    for (const signal of [size(bare, "q"), size(line, "u"), size(line, "v")]) expect(signal).toBeGreaterThan(1);
    expectNone(bare, "u", "v");
    expectNear(away.at("v", 2) / line.at("v", 2), -1, 0.1);
    expect(bend(line)).toBeLessThan(0.02);
  },
  "hanle-slab"(solve) {
    const [line, bare, full] = [solve(), solve({ [GAMMA]: 0 }), solve({ "scattering.magnetic": "hanle-zeeman" })];
    expect(line.at("u")).toBeGreaterThan(1);
    expect(Math.hypot(line.at("q"), line.at("u"))).toBeLessThan(0.75 * bare.at("q"));
    expect(Math.max(gap(line, bare, "q", 5, 8), size(line, "u", 5, 8))).toBeLessThan(0.02 * size(bare, "q"));
    expect(bend(line)).toBeGreaterThan(2 * bend(full));
    expect(size(full, "u", 5, 8)).toBeGreaterThan(5);
  },
  "thick-slab"(solve) {
    const [line, complete] = [solve(), solve({ [REDISTRIBUTION]: "complete" })];
    expect(Math.min(line.at("q", 100), complete.at("q"))).toBeGreaterThan(5);
    expect(size(complete, "q", 3, 300)).toBeLessThan(0.02);
  },
  "zeeman-slab"(solve) {
    const [along, across] = [0, 90].map((angle) => solve({ [INCLINATION]: angle }));
    expect(summits(solve(), "i", 3, -1).length).toBeGreaterThan(1);
    expectNone(along, "q", "u");
    expectNone(across, "v");
    expect(Math.min(size(along, "v"), size(across, "q"), size(across, "u"))).toBeGreaterThan(10);
  },
  "illuminated-slab"(solve) {
    expect(solve().at("q")).toBeGreaterThan(45);
    expectNone(solve({ [MU]: 1 }), "q");
    expect(solve({ "medium.thickness": 100 }).at("q")).toBeLessThan(10);
  },
  "angle-dependent-slab"(solve) {
    expectNear(solve({ [REDISTRIBUTION]: "angle-averaged" }).at("u") / solve().at("u"), 0.75, 0.03);
  },
  "lower-level"(solve) {
    const [line, plain] = [solve(), solve({ "scattering.lowerLevel": "unpolarized" })];
    expect([line.at("q"), plain.at("q")].map(Math.round)).toEqual([6, 1]);
    expect(gap(line, plain, "q", 5, 300)).toBeLessThan(0.02);
  },
  "doublet-slab"(solve) {
    const merged = solve({ "medium.fineStructure.splitting": 0 });
    expect(solve().at("q", -3)).toBeLessThan(-10);
    expect(solve({ "scattering.interference": false }).at("q", -3)).toBeGreaterThan(0);
    expect(summits(merged, "i", 10)).toHaveLength(1);
    expect(Math.min(...merged.profile("q"))).toBeGreaterThan(60);
  },
  "ca-i-4227"(solve) {
    const [line, bare] = [solve(), solve({ [GAUSS]: 0 })];
    expect(summits(line, "q", 3).filter((x) => Math.abs(x) > 0.25)).toHaveLength(2);
    expectBetween(bare.at("q") / line.at("q"), 2, 3);
    expectNone(bare, "u", "v");
  },
  "ca-i-4227-angle-dependent"(solve) {
    const [line, averaged] = [solve(), solve({ [REDISTRIBUTION]: "angle-averaged" })];
    expect([line, averaged].map((each) => summits(each, "q", 0.07).length)).toEqual([1, 2]);
    expect(gap(line, averaged, "q", 0.2, 2)).toBeLessThan(0.02);
  },
  "sr-i-4607"(solve) {
    const line = solve();
    expectNone(line, "u", "v");
    expectNear(size(solve({ [GAUSS]: 0 }), "q") / size(line, "q"), 2, 0.1);
  },
  "mg-ii-k"(solve) {
    const [line, without] = [solve(), solve({ "scattering.effects.magnetoOptical": false })];
    expect(size(line, "u", 0.3, 1)).toBeGreaterThan(0.5);
    expect(size(without, "u", 0.3, 1)).toBeLessThan(0.01);
    expectNear(without.at("u") / line.at("u"), 1, 0.02);
  },
  "mg-ii-hk"(solve) {
    const [line, apart] = [solve(), solve({ "scattering.interference": false })];
    const [k, h] = [-2.388, 4.79];
    expect(line.at("q", k)).toBeGreaterThan(0.5);
    expectNear(line.at("q", h), 0, 0.001);
    for (const x of [1, 2, 3, 4]) expect([line, apart].map((each) => Math.sign(each.at("q", x)))).toEqual([-1, 1]);
  },
  "ca-ii-k"(solve) {
    const [line, without] = [solve(), solve({ "scattering.effects.hanle": false })];
    expect(interpolate(line.x, line.solution.rays[0].formationHeight ?? [], 0)).toBeGreaterThan(1000);
    expectNear(without.at("q") / line.at("q"), 5, 0.3);
    expectNear(without.at("u") / line.at("u"), 0, 0.03);
  },
  chromosphere(solve) {
    const dots = [0, 0, 0, 0, 1500, 0, 0, 0].map((kelvin, n) => ({ height: 300 * n, kelvin }));
    const [line, heated] = [solve(), solve({ "medium.temperatureChange": dots })];
    const { model, rays } = line.solution;
    const peaks = summits(line, "i", 0.3);
    const height = interpolate(line.x, rays[0].formationHeight ?? [], peaks[0]) ?? 0;
    const temperature = (at: number): number => interpolate(model?.height ?? [], model?.temperature ?? [], at) ?? 0;
    expect(peaks).toHaveLength(2);
    expect(temperature(height + 50)).toBeGreaterThan(temperature(height));
    expectBetween(heated.peak("i", 0, 0.3).value / line.peak("i", 0, 0.3).value, 2, 3);
  },
  "na-i-d2"(solve) {
    expectNear(solve({ [GAUSS]: 0 }).at("q") / solve().at("q"), 10, 1.5);
  },
  continuum(solve) {
    const q = [0, 0.11, 0.25, 0.5, 1].map((mu) => solve({ [MU]: mu }).at("q"));
    expect(q).toEqual(q.toSorted((a, b) => b - a));
    expect(q.slice(3)).toEqual([expect.closeTo(0.02, 2), expect.closeTo(0, 8)]);
  },
  "fe-i-6302"(solve) {
    expectBetween(size(solve(), "v"), 20, 60);
    expect(summits(solve({ [GAUSS]: 3000 }), "i", 0.3, -1)).toHaveLength(3);
  },
  "ca-ii-8542"(solve) {
    const [line, halved] = [solve(), solve({ [GAUSS]: 500 })];
    expect(size(line, "v")).toBeGreaterThan(10 * linear(line));
    expectNear(size(halved, "v") / size(line, "v"), 0.5, 0.05);
    expectNear(linear(halved) / linear(line), 0.25, 0.04);
  },
  "h-alpha"(solve) {
    const [line, bare, away] = [solve(), solve({ [GAUSS]: 0 }), solve({ [INCLINATION]: 135 })];
    expect(gap(line, bare, "i", -4, 4)).toBeLessThan(0.01 * bare.at("i", 4));
    expect(size(line, "v")).toBeGreaterThan(5);
    expectNear(away.at("v", 0.4) / line.at("v", 0.4), -1, 0.01);
  },
  prominence(solve) {
    const [line, doubled, turned] = [solve(), solve({ [GAUSS]: 40 }), solve({ [AZIMUTH]: 65 })];
    expectNear(overPeak(doubled, "v") / overPeak(line, "v"), 2, 0.05);
    for (const stokes of ["q", "u"] as const) expectNear(overPeak(doubled, stokes) / overPeak(line, stokes), 1, 0.05);
    expect(overPeak(turned, "q") / overPeak(line, "q")).toBeGreaterThan(1.3);
  },
  "prominence-d3"(solve) {
    expectBetween(overPeak(solve({ [GAUSS]: 100 }), "q") / overPeak(solve(), "q"), 0.5, 0.57);
  },
  filament(solve) {
    const [line, turned] = [solve(), solve({ [AZIMUTH]: 50 })];
    const angle = (each: Line): number => (90 / Math.PI) * Math.atan2(-each.at("u"), -each.at("q"));
    expect(linear(line)).toBeGreaterThan(0.5);
    expectNear(angle(turned) - angle(line), 30, 0.01);
    expectNone(solve({ [GAUSS]: 0 }), "q", "u");
  },
  "active-region"(solve) {
    const line = solve();
    expect(linear(line)).toBeGreaterThan(4 * linear(solve({ "scattering.effects.zeeman": false }, false)));
    expectBetween(overPeak(solve({ "scattering.paschenBack": false }), "v") / overPeak(line, "v"), 1.2, 1.3);
  },
};

for (const [preset, check] of Object.entries(CLAIMS)) {
  test(`the sentence of ${preset} is true, and stays while it is tried`, () => {
    const { figure } = readFigure({ preset });
    check((set = {}, invited = true) => {
      const problem = problemOf(figure, { set });
      const likeness = likenessOf({ ...figure, problem });
      expect(likeness && holds(likeness) && likeness.name).toBe(invited && preset);
      return new Line(solveNatively(problem));
    });
  });
}

test("every preset has a sentence, shows it, and has it checked", () => {
  const names = [...PRESETS.keys()].sort();
  expect(Object.keys(EXAMPLES).sort()).toEqual(names);
  expect([...Object.keys(CLAIMS), ...PICTURES, "simulated-prominence"].sort()).toEqual(names);
  for (const name of names) {
    expect(likenessOf(readFigure({ preset: name }).figure)).toEqual({ name, exact: true, changes: [], inView: true });
  }
});

test("at a small scattering angle the map narrows to its diagonal", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "angle-dependent-slab", panels: "redistribution" });
  const farthest = async (): Promise<number> => {
    const { x = [], values = [] } = (await plotOf(calculator, "redistribution")).field ?? {};
    const least = 1e-3 * Math.max(...values.flat());
    return Math.max(...values.flatMap((row, m) => row.map((value, n) => (value > least ? Math.abs(x[m] - x[n]) : 0))));
  };
  const wide = await farthest();
  await enter(calculator, "view.angle", "10");
  await solved(calculator);
  expectBetween(await farthest(), 0.1, wide / 5);
});

test("the simulated prominence has two fits, and one is near the truth", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { preset: "simulated-prominence" });
  await expect(button(calculator, "Fit")).toBeEnabled();
  const fields = (await pressFit(calculator)).solutions.filter(({ explains }) => explains).map(({ values }) => values);
  expect(fields).toHaveLength(2);
  expect(fields).toContainEqual(
    expect.objectContaining({ [GAUSS]: expect.closeTo(25, -0.7), [INCLINATION]: expect.closeTo(35, -0.7) }),
  );
  await expect(calculator.locator(".caption")).toContainText("Try: press Fit");
});
