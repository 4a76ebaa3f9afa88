// What the last four lessons say, held to the solver. Each test starts from the problem of the figure that it names.

import { hiddenValues, trueProblem } from "../../www/src/fitting/exercise/draws";
import { sampled, simulated } from "../../www/src/fitting/simulation";
import type { Fit } from "../../www/src/generated/types";
import { problemOf } from "../../www/src/model/edit";
import { boundsOf, interpolate } from "../../www/src/model/numbers";
import { expectBetween, expectNear, figureOf, gap, type Line, lineOf, linesOf } from "./content-claims";
import { expect, runNatively, solveNatively, test } from "./fixtures";

const MU = "output.rays.0.mu";
const [STRENGTH, INCLINATION, AZIMUTH] = ["gauss", "inclination", "azimuth"].map((part) => `medium.field.${part}`);

function valueAt(xs: number[] = [], ys: number[] = [], x = 0): number {
  return interpolate(xs, ys, x) ?? Number.NaN;
}

test.describe("where a line forms", () => {
  const K = 3934.777;
  /** At that line, but for its constant factor. */
  const planck = (kelvin: number): number => 1 / Math.expm1(1.438777e8 / (K * kelvin));
  const heightAt = (line: Line, x: number): number => valueAt(line.x, line.solution.rays[0].formationHeight, x);
  const kelvinAt = ({ solution: { model } }: Line, height: number): number =>
    valueAt(model?.height, model?.temperature, height);
  const sourceAt = (line: Line, height: number): number => valueAt(line.depths, line.interior[0].source, height);
  /** One of the figure's eight dots is dragged. */
  const heated = (id: string, at: number, kelvin: number): Line => {
    const dots = Array.from({ length: 8 }, (_, dot) => ({ height: 300 * dot, kelvin: 300 * dot === at ? kelvin : 0 }));
    return lineOf(id, { "medium.temperatureChange": dots, "output.depthAt": [K] });
  };

  test("the wings form at 20 and 330 km and the core at 2100, and higher towards the limb", () => {
    const line = lineOf("forming-heights", { "output.depthAt": [K + 1] });
    expectNear(heightAt(line, 10), 20, 5);
    expectNear(heightAt(line, 1), 330, 10);
    expectNear(heightAt(line, 0), 2100, 30);
    expectNear(line.at("i", 1) / sourceAt(line, heightAt(line, 1)), 1, 0.2);
    expectNear(heightAt(lineOf("forming-heights", { [MU]: 0.2 }), 1), 470, 10);
  });

  test("the profile follows the temperature, and each height moves its own wavelengths", () => {
    const line = lineOf("thermometer");
    const wing = line.x.filter((x) => x > 0.17 && x < 10);
    const dimmest = wing.reduce((least, x) => (line.at("i", x) < line.at("i", least) ? x : least));
    const { height = [], temperature = [] } = line.solution.model ?? {};
    const peak = line.peak("i", 0, 0.3);
    expectNear(dimmest, 0.3, 0.05);
    expectNear(heightAt(line, dimmest), 500, 70);
    expectNear(height[temperature.indexOf(Math.min(...temperature))], 500, 50);
    expect(kelvinAt(line, heightAt(line, peak.x))).toBeGreaterThan(kelvinAt(line, 500) + 1000);
    expect(peak.value).toBeGreaterThan(1.5 * line.at("i", dimmest));
    expectNear(planck(5500) / planck(5000), 2, 0.1);

    const [low, middle, high] = [300, 900, 1200].map((at) => heated("thermometer", at, 500));
    const gain = (hot: Line, x: number): number => 100 * (hot.at("i", x) / line.at("i", x) - 1);
    expectNear(gain(low, 1), 90, 3);
    expectNear(gain(low, 0), 5, 0.5);
    for (const x of [0, peak.x]) expectNear(gain(high, x), 25, 3);
    expectNear(gain(high, 1), 0, 0.3);
    expectNear(gain(middle, 0), 17, 0.5);
  });

  test("the core is darkest, in gas above 8000 K, where S is a hundredth of B and hardly follows it", () => {
    const [line, hot] = [0, 1000].map((kelvin) => heated("out-of-equilibrium", 2100, kelvin));
    const { height, levels = [], lower = 0, upper = 0 } = line.solution.model ?? {};
    const departures = (at: number): number[] =>
      [lower, upper].map((level) => valueAt(height, levels[level].departure, at));
    const core = heightAt(line, 0);
    expectNear(line.at("i") / Math.min(...line.profile("i")), 1, 0.001);
    expect(kelvinAt(line, core)).toBeGreaterThan(8000);
    for (const at of [0, 200, 400, 600]) for (const b of departures(at)) expectNear(b, 1, 0.01);
    const [bLower, bUpper] = departures(core);
    expectNear(bUpper / bLower, 0.01, 0.002);
    const overPlanck = (at: number): number => sourceAt(line, at) / planck(kelvinAt(line, at));
    expectNear(overPlanck(core) / overPlanck(0) / (bUpper / bLower), 1, 0.2);
    expectNear(planck(kelvinAt(hot, 2100)) / planck(kelvinAt(line, 2100)), 1.5, 0.08);
    expectBetween(sourceAt(hot, 2100) / sourceAt(line, 2100), 1, 1.1);
  });
});

test.describe("interference in a doublet", () => {
  const SPLITTING = "medium.fineStructure.splitting";

  test("the centres have 0 and 43%, and the wings follow the formula from −30% to nearly 100%", () => {
    const [both, apart] = linesOf("two-ways");
    const [first, second] = [-20 / 3, 10 / 3];
    for (const line of [both, apart]) {
      expectNear(line.at("q", first), 0, 0.5);
      expectNear(line.at("q", second), 43, 0.5);
    }
    expectNear(both.peak("q", first, 0).value, -30, 2);
    expectBetween(Math.min(both.at("q", -30), both.at("q", 30)), 90, 100);
    for (const x of [-30, -15, -1.6, 12, 30]) {
      const [d1, d2] = [x - first, x - second];
      const w2 = (d1 ** 2 + 2 * d1 * d2) / (2 * d1 ** 2 + d2 ** 2);
      expectNear(both.at("q", x), (300 * w2) / (4 - w2), 2);
    }
  });

  test("lines that coincide are 100% polarized, and would be 27% apart", () => {
    const [both, apart] = linesOf("two-ways", { [SPLITTING]: 0 }).map((line) => boundsOf(line.profile("q")));
    expect([both, apart].flat().map(Math.round)).toEqual([100, 100, 27, 27]);
  });

  test("Mg II dips to −1.5% between its lines, doubles in the outer wings, and keeps its cores", () => {
    const [both, apart] = linesOf("h-and-k");
    const [k, h] = [2796.352, 2803.531].map((line) => line - (both.solution.lineCentre ?? 0));
    expectNear(both.peak("q", k + 1, h - 1).value, -1.5, 0.1);
    expect(Math.min(...apart.x.filter((x) => x > k + 1 && x < h - 1).map((x) => apart.at("q", x)))).toBeGreaterThan(0);
    expectNear(both.peak("q").value, 10, 0.5);
    expectBetween(both.peak("q").value / apart.peak("q").value, 2, 2.5);
    for (const core of [k, h]) expectBetween(gap(both, apart, "q", core - 0.08, core + 0.08), 0, 0.02);
  });

  test("sublevels cross at 2.7 and 4, and by 20 the light is in two groups, and 92% polarized in place of 27%", () => {
    const line = lineOf("spin-set-free", { "medium.field.splitting": 20 });
    const crossings = line.solution.multiplet?.diagram.crossings.map(({ field }) => field.toFixed(1));
    expect(crossings).toEqual(["2.7", "4.0"]);
    const bright = line.x.filter((x) => line.at("i", x) > 0.1 * line.peak("i").value);
    expect([...new Set(bright.map((x) => 20 * Math.round(x / 20)))]).toEqual([-20, 20]);
    const sum = (values: number[]): number => values.reduce((total, value) => total + value);
    const inAll = ({ solution: { rays } }: Line): number => Math.round((100 * sum(rays[0].q)) / sum(rays[0].i));
    expect([lineOf("spin-set-free", { "medium.field.splitting": 0 }), line].map(inAll)).toEqual([27, 92]);
  });
});

test.describe("prominences", () => {
  const [RED, BLUE] = [10830.31, 10829.09];
  /** As the figures plot it: in per cent of the peak of I. */
  const profile = ({ solution }: Line, stokes: "q" | "u" | "v"): number[] =>
    solution.rays[0][stokes].map((value) => (100 * value) / Math.max(...solution.rays[0].i));
  const at = (line: Line, stokes: "q" | "u" | "v", wavelength = RED): number =>
    valueAt(line.solution.airWavelengths, profile(line, stokes), wavelength);
  const degree = (line: Line): number => Math.hypot(at(line, "q"), at(line, "u"));

  test("the red component has 3%, 6% and 14% along the limb, and the blue next to none", () => {
    const lines = [2000, 20000, 1e5].map((height) => lineOf("lit-from-below", { "medium.height": height }));
    expect(lines.map((line) => Math.round(at(line, "q")))).toEqual([3, 6, 14]);
    for (const line of lines) expectNear(at(line, "q", BLUE), 0, 0.1);
  });

  test("a gauss is enough for the Hanle effect, and from 10 G on only V tells the strength", () => {
    const [none, one, ten, hundred] = [0.01, 1, 10, 100].map((gauss) => lineOf("saturation", { [STRENGTH]: gauss }));
    expect(at(one, "q") / at(none, "q")).toBeLessThan(0.5);
    expectBetween(at(ten, "q") / at(none, "q"), 0.1, 0.2);
    expect(at(ten, "u")).toBeGreaterThan(at(ten, "q"));
    for (const stokes of ["q", "u"] as const) expectNear(at(hundred, stokes) / at(ten, stokes), 1, 0.15);
    const [weak, strong] = [ten, hundred].map((line) => Math.max(...profile(line, "v").map(Math.abs)));
    expectNear(strong / weak, 10, 0.5);
    expectNear(strong, 1, 0.15);
  });

  test("the polarization follows Van Vleck's factor: across the field, then none, then along it", () => {
    const tilted = (inclination: number, azimuth = 90): Line =>
      lineOf("van-vleck", { [INCLINATION]: inclination, [AZIMUTH]: azimuth });
    const upright = degree(tilted(0));
    for (const [inclination, azimuth] of [
      [30, 90],
      [54.7, 90],
      [70, 90],
      [90, 90],
      [30, 20],
      [80, 45],
    ]) {
      const [theta, chi] = [inclination, azimuth].map((angle) => (angle * Math.PI) / 180);
      const factor = (3 * Math.cos(theta) ** 2 - 1) * (1 - (Math.sin(theta) * Math.cos(chi)) ** 2);
      expectNear(degree(tilted(inclination, azimuth)) / upright, Math.abs(factor) / 2, 0.04);
    }
    const fromLimb = (line: Line): number => (Math.atan2(at(line, "u"), at(line, "q")) * 90) / Math.PI;
    expectNear(fromLimb(tilted(50)), -50, 1);
    expectNear(fromLimb(tilted(60)), 90 - 60, 1);
  });

  test("three other fields match: the twin exactly, and two at 43° to 4%; the opposite field reverses V", () => {
    const first = lineOf("four-fields", { "output.ambiguities": true });
    const [twin, ...others] = first.solution.rays[0].ambiguities ?? [];
    expect([twin.field.gauss, twin.field.inclination, twin.field.azimuth, twin.turn].map(Math.round)).toEqual([
      30, 110, -50, 180,
    ]);
    expect(twin.mismatch).toBeLessThan(1e-9);
    expect(others.map(({ field }) => Math.round(field.inclination)).sort((a, b) => a - b)).toEqual([43, 180 - 43]);
    for (const { mismatch, turn } of others) {
      expectNear(mismatch, 0.04, 0.005);
      expectNear(turn, 90, 2);
    }
    const opposite = lineOf("four-fields", { [INCLINATION]: 110, [AZIMUTH]: -130 });
    expectNear(at(opposite, "v", RED + 0.25) / at(first, "v", RED + 0.25), -1, 0.02);
    for (const stokes of ["q", "u"] as const) expectNear(at(opposite, stokes) / at(first, stokes), 1, 0.1);
  });
});

test.describe("measuring a field", () => {
  /** A reader's hidden values, and the fit of their observation from the values in `set`. */
  function exercise(id: string, seed: number | string = 1) {
    const figure = figureOf(id);
    const simulation = { ...figure.simulation, problem: figure.problem, seed };
    const observation = simulated(
      figure.problem,
      solveNatively(sampled(trueProblem(simulation), simulation)),
      simulation,
    );
    const fit = (set: Record<string, unknown>, more = {}): Fit =>
      runNatively("fit", { problem: problemOf(figure, { set }), observation, weights: figure.fit?.weights, ...more });
    const chiSquare = (set: Record<string, unknown>): number => fit(set).solutions[0].chiSquare;
    return { truth: hiddenValues(simulation), hidden: simulation.hidden ?? {}, fit, chiSquare };
  }

  test("the line splits by 46 mÅ for 1000 G, and the true field leaves χ² near 1 and residuals within ±2", () => {
    const split = lineOf("one-unknown", {
      [STRENGTH]: 2000,
      "output.wavelengths": Array.from({ length: 201 }, (_, n) => 6304.237 + n / 1000),
    });
    const intensity = split.profile("i");
    expectNear(split.x[intensity.indexOf(Math.min(...intensity))] / 2, 0.046, 0.001);
    const { truth, fit } = exercise("one-unknown");
    const [{ chiSquare, rays }] = fit(truth).solutions;
    const residuals = [rays[0].i, rays[0].v].flatMap((signal) => signal?.residuals ?? []);
    expectNear(chiSquare, 1, 0.25);
    expectNear(residuals.filter((residual) => Math.abs(Number(residual)) < 2).length / residuals.length, 0.95, 0.04);
  });

  test("the strength parts the lobes, the inclination weighs V against Q and U, and the azimuth only turns those", () => {
    const seen = (gauss: number, inclination: number, azimuth = 0): Line =>
      lineOf("whole-vector", { [STRENGTH]: gauss, [INCLINATION]: inclination, [AZIMUTH]: azimuth });
    const [line, stronger, flatter, away, turned] = [
      seen(1200, 45),
      seen(2400, 45),
      seen(1200, 75),
      seen(1200, 135),
      seen(1200, 45, 30),
    ];
    for (const stokes of ["q", "v"] as const)
      expect(stronger.peak(stokes, 0.04).x).toBeGreaterThan(1.5 * line.peak(stokes, 0.04).x);
    expect(line.at("v", -0.06)).toBeGreaterThan(10);
    expect(away.at("v", -0.06)).toBeLessThan(-10);
    const ratio = (each: Line): number => Math.abs(each.peak("v").value / each.peak("q").value);
    expect(ratio(line)).toBeGreaterThan(3 * ratio(flatter));
    for (const stokes of ["i", "v"] as const) expectBetween(gap(line, turned, stokes, -1, 1), 0, 1e-6);
    expect(gap(line, turned, "u", -1, 1)).toBeGreaterThan(5);
  });

  test("the fit finds two twins, one of them true, to a few gauss and a degree; a quarter turn spoils χ²", () => {
    const { truth, hidden, fit, chiSquare } = exercise("whole-vector");
    const { solutions } = fit({}, { free: Object.keys(hidden), bounds: hidden });
    expect(solutions.map(({ ambiguity }) => ambiguity ?? "best")).toEqual(["best", "180"]);
    expectNear(solutions[0].chiSquare, solutions[1].chiSquare, 1e-6);
    const [right] = solutions.filter(({ values }) => Math.abs(Number(values[AZIMUTH]) - truth[AZIMUTH]) < 90);
    for (const [key, most] of [
      [STRENGTH, 6],
      [INCLINATION, 1],
      [AZIMUTH, 1],
    ] as const) {
      expectBetween(Number(right.errors[key]), 0, most);
      expectNear(Number(right.values[key]), truth[key], 3 * Number(right.errors[key]));
    }
    const [best, quarter, half] = [0, 90, 180].map((turn) => chiSquare({ ...truth, [AZIMUTH]: truth[AZIMUTH] + turn }));
    expect(quarter).toBeGreaterThan(50 * best);
    expectNear(half, best, 1e-6);
  });

  test("a weak field fits as well at 60° and twice the strength, until its Q shows at about 200 G", () => {
    const { truth, chiSquare } = exercise("valley");
    const along = truth[STRENGTH] * Math.cos((truth[INCLINATION] * Math.PI) / 180);
    const inValley = (gauss: number) => ({
      [STRENGTH]: gauss,
      [INCLINATION]: (Math.acos(along / gauss) * 180) / Math.PI,
    });
    const [upright, doubled, far] = [along, 2 * along, 250].map((gauss) => chiSquare(inValley(gauss)));
    expectNear(doubled, upright, 0.05);
    expect(far).toBeGreaterThan(upright + 0.5);
    expect(chiSquare({ [STRENGTH]: 2 * along })).toBeGreaterThan(upright + 0.5);
    const signal = (gauss: number): number =>
      Math.max(...lineOf("valley", inValley(gauss)).solution.rays[0].q.map(Math.abs)) / 0.005;
    expectBetween(signal(2 * along), 0, 1);
    expectBetween(signal(200), 2, 4);
  });
});
