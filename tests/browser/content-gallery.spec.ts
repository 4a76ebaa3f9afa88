// What the gallery says to notice, held to the solver. Each test starts from the problem of the figure that it names.

import { expectBetween, expectNear, gap, type Line, lineOf, linesOf } from "./content-claims";
import { expect, test } from "./fixtures";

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

  test("Fig. 1: the core-wing iteration takes many hundreds of steps, and ends on a straight line", () => {
    const { iterations, residuals } = lineOf("paletou-1b").solution;
    const [last, before, earlier] = [0, 100, 200].map((back) => residuals[iterations - back]);
    expectBetween(iterations, 500, 1500);
    expectNear(Math.log(last / before) / Math.log(before / earlier), 1, 0.05);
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
