// What a multiplet's lines are called, and what is left out of one.

import type { Axis } from "../../charts/plot";
import { lines } from "../../generated/constants";
import type { LineName, Solution } from "../../generated/types";
import { halves } from "../../model/numbers";

/** By ascending J. */
const LETTERS: [LineName, string[]][] = [
  ["mg-ii-hk", ["h", "k"]],
  ["ca-ii-hk", ["H", "K"]],
  ["na-i-d", ["D₁", "D₂"]],
];

const HYPERFINE =
  "Sodium's hyperfine structure is left out. So the core of D₁ has no scattering polarization here, where the Sun " +
  "shows a small signal, and in weak fields the core of D₂ is about 3 times too polarized. The wings, and the change " +
  "of sign between the lines, are not affected.";

/** It goes by the wavelength, since a user's table of the same doublet has no name. */
function isOf(name: LineName, { multiplet, lineCentre = 0 }: Solution): boolean {
  return multiplet !== undefined && Math.abs(lines[name].line.wavelength - lineCentre) < 1;
}

/** `places` says where each line lies on the axis. */
export function namedLines(solution: Solution, places: number[]): Axis["marks"] {
  const letters = LETTERS.find(([name]) => isOf(name, solution))?.[1];
  return solution.multiplet?.lines.map(({ upperJ }, line) => ({
    at: places[line] ?? 0,
    text: letters?.[line] ?? `J = ${halves(upperJ)}`,
  }));
}

export function omission(solutions: Solution[]): string | undefined {
  return solutions.some((solution) => isOf("na-i-d", solution)) ? HYPERFINE : undefined;
}
