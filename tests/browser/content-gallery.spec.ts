// What the gallery says to notice, held to the solver. Each test starts from the problem of the figure that it names.

import { RECIPES } from "../../www/src/content/figures";
import { SETTINGS, SOLVERS } from "../../www/src/content/figures/study";
import type { Profiles, SolverStudy, Study } from "../../www/src/generated/types";
import { merged } from "../../www/src/model/figure";
import { expectBetween, expectNear, gap, type Line, lineOf, linesOf } from "./content-claims";
import { expect, runNatively, test } from "./fixtures";

test.describe("Paletou & Faurobert-Scholl (1997)", () => {
  /** P_Q at each frequency: at the surface, at its positive peak, and in the middle of the slab. */
  function polarizedSources({ depths, interior }: Line): Record<"surface" | "peak" | "depth" | "middle", number>[] {
    return interior.map(({ polarizedSource }) => {
      const half = polarizedSource.slice(0, Math.ceil(depths.length / 2)).map((value) => -value);
      const peak = Math.max(...half);
      return { surface: half[0], peak, depth: depths[half.indexOf(peak)], middle: half[half.length - 1] };
    });
  }

  function expectInward(depths: number[]): void {
    expect(depths).toEqual(depths.toSorted((a, b) => a - b));
    expectNear(depths[5] / 1e9, 1, 0.3);
  }

  test("Fig. 1: hundreds of steps, more on the finer grid, that end on a straight line", () => {
    for (const [coarse, fine] of [linesOf("paletou-1a"), linesOf("paletou-1b")]) {
      expect(fine.solution.iterations).toBeGreaterThan(1.2 * coarse.solution.iterations);
      for (const { iterations, residuals } of [coarse.solution, fine.solution]) {
        const [last, before, earlier] = [0, 40, 80].map((back) => residuals[iterations - back]);
        expectBetween(iterations, 200, 600);
        expectNear(Math.log(last / before) / Math.log(before / earlier), 1, 0.1);
      }
    }
  });

  test("Fig. 2: P_Q changes sign, peaks ever deeper, and is 100 times larger at x = 10", () => {
    const line = lineOf("paletou-2");
    const sources = polarizedSources(line);
    for (const { surface, peak, middle } of sources.slice(0, 4)) {
      expect([surface, peak].map(Math.sign)).toEqual([-1, 1]);
      expectNear(middle / peak, 0, 0.01);
    }
    expectInward(sources.map(({ depth }) => depth));
    expect(sources[3].surface / sources[0].surface).toBeGreaterThan(100);
    expectBetween(line.solution.iterations, 5, 15);
  });

  test("Fig. 3: the peaks are within a factor of five, and move inward", () => {
    const sources = polarizedSources(lineOf("paletou-3"));
    const peaks = sources.map(({ peak }) => peak);
    expectBetween(Math.max(...peaks) / Math.min(...peaks), 1, 5);
    expectInward(sources.map(({ depth }) => depth));
  });
});

test.describe("Sampoorna (2011)", () => {
  const wing = (line: Line): number => line.peak("q", 3.2).value;

  test("Fig. 1: one scattering gives three quarters of the core, and 13% of an 18% wing", () => {
    const slabs = ["a", "b", "c"].map((panel) => linesOf(`sampoorna-1${panel}`));
    for (const [full, single] of slabs) expectBetween(single.at("q") / full.at("q"), 0.75, 1);
    expect(slabs.map(([full]) => Math.sign(full.at("q")))).toEqual([1, -1, -1]);
    expectNear(wing(slabs[2][0]), 18, 0.6);
    expectNear(wing(slabs[2][1]), 13, 0.6);
  });

  test("Fig. 2: collisions lower the wing peak, and improve the shortcut", () => {
    const [[full, single], [collided, collidedSingle]] = [linesOf("sampoorna-2a"), linesOf("sampoorna-2b")];
    expectNear(wing(full), 18, 0.6);
    expectBetween(wing(collided), 2, 3);
    expectBetween(1 - wing(single) / wing(full), 0.25, 0.33);
    expectNear(1 - wing(collidedSingle) / wing(collided), 0.1, 0.03);
  });

  test("Fig. 3: the domains decide U/I at x = 3.5, and leave the peaks of Q/I alone", () => {
    for (const [cutoff, square, bommier] of [linesOf("sampoorna-3a"), linesOf("sampoorna-3b")]) {
      expect(Math.abs(bommier.at("u", 3.5))).toBeGreaterThan(0.3);
      for (const line of [cutoff, square]) {
        expectNear(line.at("u", 3.5), 0, 0.1);
        expectNear(line.at("q") / bommier.at("q"), 1, 0.01);
        expectNear(wing(line) / wing(bommier), 1, 0.01);
      }
    }
  });
});

test.describe("Supriya et al. (2016)", () => {
  test("Fig. 1: the intensities differ, and the 6% of polarization does not", () => {
    const [partial, complete] = linesOf("supriya-1");
    expectNear(Math.abs(partial.peak("i").x), 3.4, 0.5);
    expectBetween(partial.at("i", 100) / complete.at("i", 100), 0, 0.1);
    expectNear(partial.at("q"), -6, 0.3);
    expectBetween(gap(partial, complete, "q", -100, 100), 0, 0.1);
  });

  test("Fig. 2: the lower level rules the core, and redistribution the wings", () => {
    const [partial, complete, partialHeld, completeHeld] = linesOf("supriya-2");
    for (const [free, held] of [
      [partial, partialHeld],
      [complete, completeHeld],
    ]) {
      expectNear(free.at("q"), -6, 0.2);
      expectNear(held.at("q"), -1, 0.2);
      expectBetween(gap(free, held, "q", 3, 100), 0, 0.03);
      expectNear(free.at("i") / held.at("i"), 0.98, 0.005);
    }
    expect(gap(partial, complete, "q", 3, 100)).toBeGreaterThan(1);
    expectNear(partialHeld.at("i") / completeHeld.at("i"), 0.8, 0.02);
  });

  test("Fig. 3: the correction works on Q/I, and overshoots on Q", () => {
    const [stages, fraction, stokes] = linesOf("supriya-3");
    expectBetween(gap(stages, fraction, "q", -100, 100), 0, 0.1);
    expectNear(stokes.at("q") - stages.at("q"), -1, 0.15);
  });
});

test.describe("Benedusi et al. (2022)", () => {
  test("Fig. 5: 4 or 5 steps with the preconditioner, and 30 to 40 without", () => {
    const [preconditioned, gmres, bicgstab] = linesOf("benedusi-5").map(({ solution }) => solution.iterations);
    expectBetween(preconditioned, 4, 5);
    expectBetween(gmres, 30, 40);
    expectBetween(bicgstab, gmres / 2, gmres - 1);
  });

  test("Fig. 7: Hanle in the core, rotation in the wings, Zeeman in V", () => {
    const [none, weak, strong] = linesOf("benedusi-7");
    expectNear(weak.at("q") / none.at("q"), 0.5, 0.05);
    expectNear(weak.peak("u").x, 0, 0.01);
    expectBetween(strong.peak("q", 0.2).value / none.peak("q", 0.2).value, 0.7, 0.95);
    expect(strong.peak("u", 0.2).value).toBeGreaterThan(0.3);
    expectNear(strong.peak("v", 0).value / strong.peak("v", -1, 0).value, -1, 0.01);
    expectNear(strong.peak("v", 0).value / weak.peak("v", 0).value, 5, 0.2);
  });

  test("Fig. 8: the core moves to the blue and grows, and the blue lobe is the higher", () => {
    const shifts = [linesOf("benedusi-8a"), linesOf("benedusi-8b")].map(([still, moving]) => {
      expectBetween(moving.peak("q").value / still.peak("q").value, 3, 10);
      expect(moving.peak("q", -2, -0.25).value).toBeGreaterThan(1.2 * moving.peak("q", 0.25).value);
      return moving.peak("q").x;
    });
    expect(shifts[0]).toBeLessThan(0);
    expect(shifts[1]).toBeLessThan(1.5 * shifts[0]);
  });
});

test.describe("D'Anna, Janett & Belluzzi (2024)", () => {
  /** A figure's study in one of its settings, with all three solvers. */
  function study(id: string, setting = ""): Study {
    const problem = merged({ ...RECIPES[id].problem, ...SETTINGS[setting] }, { numerics: { accuracy: "draft" } });
    const formalSolvers = SOLVERS.map(([solver]) => solver);
    return runNatively<Study>("study", { ...RECIPES[id].study, formalSolvers, problem });
  }

  function bySolver({ runs }: Study): SolverStudy[][] {
    return SOLVERS.map(([solver]) => runs.filter(({ formalSolver }) => formalSolver === solver));
  }

  function largestError(values: number[], exact: number[]): number {
    return Math.max(...values.map((value, n) => Math.abs(value - exact[n]))) / Math.max(...exact.map(Math.abs));
  }

  for (const setting of Object.keys(SETTINGS)) {
    test(`Figs. 2 and 3, ${setting}: the orders of the schemes, and of the solvers with them`, () => {
      const found = study("danna-3", setting);
      expect(found.converged).toBe(true);
      expect(found.schemes.map(({ tau }) => Math.round(tau.order ?? 0))).toEqual([2, 3, 4, 4]);
      expect(found.schemes.map(({ scales }) => Math.min(...scales[0].tau) < 0)).toEqual([false, true, true, false]);
      expect(found.schemes[3].negative).not.toContain(true);
      expect(found.schemes[3].tau.errors[0]).toBe(Math.min(...found.schemes.map(({ tau }) => tau.errors[0])));
      const [linear, ...parabolic] = bySolver(found);
      for (const [trapezoidal] of [linear, ...parabolic]) expectBetween(trapezoidal.i.order ?? 0, 1, 2.15);
      for (const { i, q } of parabolic.flatMap((runs) => runs.slice(2))) {
        for (const { order = 0 } of [i, q]) expectNear(order, 3, 0.5);
      }
      if (setting.startsWith("Ca")) for (const { i } of linear) expectBetween(i.order ?? 0, 1, 1.5);
    });
  }

  test("Fig. 4: a field costs DELOPAR an order in Q and V, and leaves I alone", () => {
    const [[, delopar, parabolic], [, unmagnetized]] = ["danna-4", "danna-3"].map((id) =>
      bySolver(study(id)).map((runs) => runs[3]),
    );
    expectNear(delopar.i.errors[5] / unmagnetized.i.errors[5], 1, 0.05);
    for (const stokes of ["q", "v"] as const) {
      expectBetween(delopar[stokes].order ?? 0, 2, 2.5);
      expectNear(parabolic[stokes].order ?? 0, 3, 0.25);
    }
  });

  test("Fig. B.1: 3% too faint, 10% too bright, and DELO-linear off in the core of Ca I 4227", () => {
    const errors = ({ reference: [exact] }: Study, { profiles: [ray] }: SolverStudy): number[] =>
      ray.i.map((value, n) => value / exact.i[n] - 1);
    const strontium = study("danna-b1", "Sr I 4607");
    for (const runs of bySolver(strontium)) {
      const [trapezoidal, parabolic, ...others] = runs.map((run) => errors(strontium, run));
      expectNear(Math.min(...trapezoidal), -0.03, 0.007);
      expectNear(Math.max(...parabolic), 0.1, 0.02);
      expectBetween(Math.max(...others.flat().map(Math.abs)), 0, 0.01);
    }
    const calcium = study("danna-b1", "Ca I 4227");
    const centre = Math.floor(calcium.wavelengths.length / 2);
    for (const run of bySolver(calcium)[0]) expect(errors(calcium, run)[centre]).toBeLessThan(-0.1);
  });

  test("Fig. B.2: the low-order schemes spoil V, and V/I far less", () => {
    const found = study("danna-b2");
    const fraction = ({ i, v }: Profiles): number[] => v.map((value, n) => value / i[n]);
    const [exact] = found.reference;
    for (const { profiles } of bySolver(found)[2].slice(0, 2)) {
      const error = largestError(profiles[0].v, exact.v);
      expect(error).toBeGreaterThan(0.05);
      expect(largestError(fraction(profiles[0]), fraction(exact))).toBeLessThan(error / 3);
    }
  });
});
