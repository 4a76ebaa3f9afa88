// What the lessons say, held to the solver. Each test starts from the problem of the figure that it names.

import { lines } from "../../www/src/generated/constants";
import { interpolate } from "../../www/src/model/numbers";
import { expectBetween, expectNear, gap, INTERIOR, type Line, lineOf, linesOf } from "./content-claims";
import { expect, test } from "./fixtures";

const MU = "output.rays.0.mu";
const EPSILON = "medium.epsilon";
const HANLE = "medium.field.hanle";
const INCLINATION = "medium.field.inclination";
const NO_ROTATION = { "scattering.effects.magnetoOptical": false };

/** Where the source function first passes 90% of B. */
function thermalizationDepth({ depths, interior: [{ source }] }: Line): number {
  return interpolate(source, depths, 0.9) ?? Number.NaN;
}

test.describe("why scattering polarizes", () => {
  test("one scattering gives sin²Θ/(1 + cos²Θ)", () => {
    for (const mu of [0, 0.5, 0.9, 1]) {
      expectNear(lineOf("one-scattering", { [MU]: mu }).at("q"), (100 * (1 - mu ** 2)) / (1 + mu ** 2), 0.05);
    }
  });

  test("grazing light gives −33%, and a cone at 1/√3 nothing in any direction", () => {
    expectNear(lineOf("cone-of-light", { "medium.illumination.mu": 0.01 }).at("q"), -33.3, 0.1);
    for (const mu of [0, 0.6]) {
      expectNear(lineOf("cone-of-light", { "medium.illumination.mu": 3 ** -0.5, [MU]: mu }).at("q"), 0, 0.01);
    }
  });

  test("four atoms give 100%, 43%, 20% and nothing", () => {
    expect(linesOf("polarizability").map((line) => Math.round(line.at("q")))).toEqual([100, 43, 20, 0]);
  });

  test("Sr I 4607 falls from 4% to nothing across the disc, and forms in a few per cent of anisotropy", () => {
    const limb = lineOf("solar-limb", { "output.depthAt": [lines["sr-i-4607"].line.wavelength] });
    const height = interpolate(limb.x, limb.solution.rays[0].formationHeight ?? [], 0) ?? Number.NaN;
    expectBetween(interpolate(limb.depths, limb.interior[0].anisotropy, height) ?? Number.NaN, 0.02, 0.06);
    expectNear(limb.at("q"), 4, 0.5);
    expectNear(lineOf("solar-limb", { [MU]: 0.5 }).at("q"), 1, 0.3);
    expectNear(lineOf("solar-limb", { [MU]: 1 }).at("q"), 0, 1e-9);
  });
});

test.describe("thermalization", () => {
  test("ε/100 makes the surface 10 times darker, and thermalizes about 100 times deeper, at 1/ε", () => {
    const [more, less] = [1e-4, 1e-6].map((epsilon) => lineOf("dark-surface", { ...INTERIOR, [EPSILON]: epsilon }));
    expectNear(more.interior[0].source[0] / less.interior[0].source[0], 10, 0.1);
    expectBetween(thermalizationDepth(less) / thermalizationDepth(more), 70, 130);
    expectBetween(thermalizationDepth(more), 0.5e4, 2e4);
  });

  test("S(0) = √ε for any damping, which moves the thermalization to about a/ε²", () => {
    for (const damping of [0, 0.1]) {
      for (const epsilon of [1e-4, 1e-2, 1]) {
        const surface = lineOf("square-root-law", { [EPSILON]: epsilon, "medium.damping": damping }).at("i");
        expectNear(surface / Math.sqrt(epsilon), 1, 0.01);
      }
    }
    const damped = (damping: number, epsilon: number): number =>
      thermalizationDepth(lineOf("square-root-law", { ...INTERIOR, "medium.damping": damping, [EPSILON]: epsilon }));
    expectBetween(damped(0.1, 1e-3) / damped(0.01, 1e-3), 7, 13);
    expectBetween(damped(0.1, 1e-4) / damped(0.1, 1e-3), 70, 130);
  });

  test("a slab's middle reaches 1%, two thirds and 99% of B, and its line has a dip", () => {
    const slabs = [100, 1e4, 1e6].map((T) => lineOf("finite-slab", { ...INTERIOR, "medium.thickness": T }));
    const [thin, middling, thick] = slabs.map(({ interior }) => Math.max(...interior[0].source));
    expectNear(thin, 0.01, 0.002);
    expectNear(middling, 2 / 3, 0.02);
    expectBetween(thick, 0.99, 1);
    expectBetween(slabs[1].at("i") / slabs[1].peak("i").value, 0, 0.1);
  });

  test("the limb is 6.1%, 9.1% and at most 9.4% polarized, by the top few units of depth", () => {
    const limb = [1e-2, 1e-4, 1e-8].map((epsilon) => lineOf("limb-polarization", { ...INTERIOR, [EPSILON]: epsilon }));
    for (const [index, percent] of [6.1, 9.1, 9.4].entries()) expectNear(limb[index].at("q"), percent, 0.07);
    const [{ anisotropy }] = limb[1].interior;
    const below = anisotropy.filter((_, index) => limb[1].depths[index] > 3);
    expectBetween(Math.max(...below.map(Math.abs)) / anisotropy[0], 0, 0.1);
  });
});

test.describe("partial redistribution", () => {
  test("the cores agree, while the wing is dark and polarized, and then turns negative", () => {
    const [partial, complete] = linesOf("wings");
    for (const line of [partial, complete]) expectNear(line.at("q"), 5.5, 0.2);
    expectBetween(partial.at("i", 30) / complete.at("i", 30), 0, 0.1);
    expectNear(partial.at("q", 30), 6, 0.6);
    expectNear(complete.at("q", 30), 0, 0.01);
    expect(partial.at("q", 200)).toBeLessThan(-5);
  });

  test("collisions take the wings first, and the core only if they depolarize", () => {
    const [few, none] = linesOf("collisions");
    expectBetween(few.at("i", 30) / none.at("i", 30), 3, 10);
    expectNear(few.at("q", 30) / none.at("q", 30), 0, 0.1);
    expectNear(lineOf("collisions", { "medium.elasticRatio": 1 }).at("q") / none.at("q"), 0.5, 0.06);
    const gentle = lineOf("collisions", { "medium.elasticRatio": 10, "medium.depolarizingFraction": 0 });
    expectNear(gentle.at("q") / none.at("q"), 1, 0.05);
    expectNear(gentle.peak("q", 5).value / none.peak("q", 5).value, 0, 0.12);
  });

  test("Ca I 4227 has 1% lobes at 0.4 Å, and angle averaging lowers its centre by a third", () => {
    const [averaged, complete, exact] = linesOf("calcium-wings");
    const lobe = exact.peak("q", 0.2);
    expectNear(lobe.value, 1, 0.15);
    expectNear(lobe.x, 0.4, 0.07);
    expectNear(averaged.at("q", lobe.x), lobe.value, 0.02);
    expectNear(complete.at("q", lobe.x), 0, 0.1);
    expectNear(averaged.at("q") / exact.at("q"), 2 / 3, 0.05);
  });
});

test.describe("the Hanle effect", () => {
  test("a field along the ray draws a half circle, and one across it leaves 33%", () => {
    for (const hanle of [0.1, 0.5, 10]) {
      const line = lineOf("precession", { [HANLE]: hanle });
      expectNear(line.at("q"), 100 / (1 + 4 * hanle ** 2), 0.05);
      expectNear(line.at("u"), (200 * hanle) / (1 + 4 * hanle ** 2), 0.05);
    }
    expectNear(lineOf("precession", { "medium.field.azimuth": 180 }).at("u"), -50, 0.05);
    const across = lineOf("precession", { [HANLE]: 100, "medium.field.azimuth": 90 });
    expectNear(across.at("q"), 33.3, 0.1);
    expectNear(across.at("u"), 0, 1e-6);
  });

  test("it acts on the core alone, between Γ = 0.1 and 10, and not if the field is vertical", () => {
    const [field, none] = linesOf("core-only");
    expect(field.at("q")).toBeLessThan(none.at("q") / 2);
    for (const stokes of ["q", "u"] as const) expectBetween(gap(field, none, stokes, 5, 60), 0, 0.05);
    const [weak, strong, stronger] = [0.1, 10, 100].map((hanle) => lineOf("core-only", { [HANLE]: hanle }));
    expectNear(Math.hypot(weak.at("q"), weak.at("u")) / none.at("q"), 1, 0.05);
    for (const stokes of ["q", "u"] as const)
      expectBetween(gap(strong, stronger, stokes, 0, 3), 0, 0.05 * none.at("q"));
    const vertical = { [HANLE]: 100, [INCLINATION]: 0 };
    expectBetween(gap(lineOf("core-only", vertical), none, "q", 0, 3), 0, 0.02);
    const angular = lineOf("core-only", { ...vertical, [HANLE]: 1, "scattering.redistribution": "angle-dependent" });
    expectBetween(Math.abs(angular.peak("u").value), 0.01, 1);
  });

  test("a tangled 30 G halves Sr I 4607, and no field leaves less than a sixth", () => {
    const [none, some, strong] = [0, 30, 1000].map((gauss) => lineOf("hidden-field", { "medium.field.gauss": gauss }));
    expectNear(lines["sr-i-4607"].line.einsteinA / (2 * Math.PI * 1.3996e6), 23, 0.5);
    expectBetween(some.at("q") / none.at("q"), 0.45, 0.5);
    expectBetween(strong.at("q") / none.at("q"), 1 / 6, 1 / 5);
    expectNear(some.peak("u").value, 0, 1e-9);
  });
});

test.describe("Zeeman and magneto-optical effects", () => {
  test("two circular components along the field, and three linear ones across it", () => {
    const [along, across] = [0, 90].map((inclination) => lineOf("triplet", { [INCLINATION]: inclination }));
    const dips = (i: number[]): number => i.filter((value, n) => value < i[n - 1] && value < i[n + 1]).length;
    expect([along, across].map((line) => dips(line.profile("i")))).toEqual([2, 3]);
    for (const signal of [along.peak("v"), across.peak("q")]) expect(Math.abs(signal.value)).toBeGreaterThan(20);
    for (const signal of [along.peak("q"), across.peak("v")]) expectNear(signal.value, 0, 1e-6);
  });

  test("in a weak field V is δ cos γ dI/dx, and Q goes as δ² sin²γ", () => {
    const weak = (splitting: number, inclination: number): Line =>
      lineOf("weak-field", {
        "medium.field.splitting": splitting,
        [INCLINATION]: inclination,
        "output.frequencies": [1.29, 1.3, 1.31],
      });
    const [single, double, reversed, across] = [weak(0.1, 45), weak(0.2, 45), weak(0.1, 135), weak(0.1, 90)];
    const [below, intensity, above] = single.profile("i");
    const ratio = (line: Line, stokes: "i" | "q" | "v"): number => line.at(stokes, 1.3) / single.at(stokes, 1.3);
    expectNear(single.at("v", 1.3) / ((100 * 0.1 * Math.SQRT1_2 * (above - below)) / 0.02 / intensity), 1, 0.02);
    expectNear(ratio(double, "i"), 1, 0.01);
    expectNear(ratio(double, "v"), 2, 0.1);
    expectNear(ratio(double, "q"), 4, 0.3);
    expectNear(ratio(across, "q"), 2, 0.1);
    expectNear(ratio(reversed, "v"), -1, 1e-6);
    expectNear(ratio(reversed, "q"), 1, 1e-6);
  });

  test("Faraday rotation makes all of U, some 20°, and reverses with the field", () => {
    const [line, reversed] = [45, 135].map((inclination) => lineOf("faraday", { [INCLINATION]: inclination }));
    expectNear(lineOf("faraday", NO_ROTATION).peak("u").value, 0, 1e-6);
    expectBetween(Math.abs(line.at("u") / line.at("q")), 0.7, 1);
    expectNear(Math.abs((Math.atan2(line.at("u"), line.at("q")) * 90) / Math.PI), 20, 2);
    const signs = (["q", "u", "v"] as const).map((stokes) => Math.round(reversed.at(stokes, 2) / line.at(stokes, 2)));
    expect(signs).toEqual([1, -1, -1]);
  });

  test("it makes the 0.4% lobes of U/I in Ca I 4227, and not the core", () => {
    const [on, off] = [lineOf("rotated-wings"), lineOf("rotated-wings", NO_ROTATION)];
    expectNear(on.peak("u", 0.2).value, 0.4, 0.05);
    expectNear(off.peak("u", 0.2).value, 0, 0.005);
    expectNear(off.at("u") / on.at("u"), 1, 0.05);
  });
});

test.describe("lower-level polarization", () => {
  test("M = 0 is 12% over its share at the surface, and the alignment is gone by τ = 100", () => {
    const { depths, solution } = lineOf("pumping", INTERIOR);
    const { lowerPopulations = [], lowerAlignment = [] } = solution.depth?.levels ?? {};
    expectNear(lowerPopulations[0][1], 1.12, 0.005);
    const inside = lowerAlignment.filter((_, index) => depths[index] >= 100 && depths[index] < 5e7);
    expectBetween(Math.max(...inside.map(Math.abs)), 0, 0.001);
  });

  test("it takes 1 → 0 from nothing to 6%, 1 → 1 from 1% to 6%, and leaves 1/2 → 3/2 alone", () => {
    for (const [upperJ, without] of [
      [0, 0],
      [1, 1],
    ]) {
      const [free, held] = linesOf("dichroism", { "transition.upperJ": upperJ });
      expectNear(free.at("q"), 6, 0.2);
      expectNear(held.at("q"), without, 0.1);
      expectNear(free.at("i") / held.at("i"), 1, 0.03);
    }
    const [free, held] = linesOf("dichroism", { "transition.lowerJ": 0.5, "transition.upperJ": 1.5 });
    expectBetween(gap(free, held, "q", -4, 4), 0, 0.01);
  });

  test("collisions at a rate of 0.01 take over half of the extra polarization", () => {
    const [none, some, many] = [0, 0.01, 1].map((rate) =>
      lineOf("fragile", { "medium.lowerDepolarizingRatio": rate }).at("q"),
    );
    expectNear(many, 1, 0.15);
    expectBetween((some - many) / (none - many), 0.3, 0.5);
  });
});
