// What the tests of the lessons' and the gallery's claims share: a figure's own problem, solved natively.

import { RECIPES } from "../../www/src/content/figures";
import type { DepthProfile, Solution } from "../../www/src/generated/types";
import { problemOf, problemsOf } from "../../www/src/model/edit";
import type { Figure } from "../../www/src/model/figure";
import { interpolate } from "../../www/src/model/numbers";
import { expect, solveNatively } from "./fixtures";

type Stokes = "i" | "q" | "u" | "v";

/** One curve. `x` is the distance from line centre, and Q, U and V are percentages of I. */
export class Line {
  readonly solution: Solution;
  readonly x: number[];

  constructor(solution: Solution) {
    const { frequencies, wavelengths = [], lineCentre = 0 } = solution;
    this.solution = solution;
    this.x = frequencies ?? wavelengths.map((wavelength) => wavelength - lineCentre);
  }

  profile(stokes: Stokes): number[] {
    const [ray] = this.solution.rays;
    return stokes === "i" ? ray.i : ray[stokes].map((value, index) => (100 * value) / ray.i[index]);
  }

  at(stokes: Stokes, x = 0): number {
    return interpolate(this.x, this.profile(stokes), x) ?? Number.NaN;
  }

  /** The value of the largest size between two frequencies, and where it is. */
  peak(stokes: Stokes, from = -Infinity, to = Infinity): { x: number; value: number } {
    const points = this.profile(stokes).map((value, index) => ({ x: this.x[index], value }));
    const inside = points.filter(({ x }) => x >= from && x <= to);
    return inside.reduce((best, point) => (Math.abs(point.value) > Math.abs(best.value) ? point : best));
  }

  get depths(): number[] {
    return this.solution.depth?.position ?? [];
  }

  get interior(): DepthProfile[] {
    return this.solution.depth?.profiles ?? [];
  }
}

/** Asks a slab for its interior at line centre. */
export const INTERIOR = { "output.depthAt": [0] };

export function figureOf(id: string): Figure {
  return { curves: [], view: {}, sweep: {}, study: {}, ...RECIPES[id] };
}

/** Every curve of a figure, after a reader has set the keys in `set`. */
export function linesOf(id: string, set: Record<string, unknown> = {}): Line[] {
  const figure = figureOf(id);
  return problemsOf({ ...figure, problem: problemOf(figure, { set }) }).map(
    (problem) => new Line(solveNatively(problem)),
  );
}

/** The first curve alone. */
export function lineOf(id: string, set: Record<string, unknown> = {}): Line {
  const figure = figureOf(id);
  return new Line(solveNatively(problemOf(figure, { set })));
}

export function expectBetween(value: number, low: number, high: number): void {
  expect.soft(value).toBeGreaterThanOrEqual(low);
  expect.soft(value).toBeLessThanOrEqual(high);
}

export function expectNear(value: number, wanted: number, within: number): void {
  expectBetween(value, wanted - within, wanted + within);
}

/** The largest difference between two curves over a range of frequencies. */
export function gap(one: Line, other: Line, stokes: Stokes, from: number, to: number): number {
  const shared = one.x.filter((x) => x >= from && x <= to);
  expect(shared.length).toBeGreaterThan(0);
  return Math.max(...shared.map((x) => Math.abs(one.at(stokes, x) - other.at(stokes, x))));
}
