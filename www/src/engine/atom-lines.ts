// The lines of a user's model atom, by wavelength. The atom may be anything, since it is the engine's to judge.

import { lines } from "../generated/constants";
import type { Atmosphere, LineLevels, Sparse } from "../generated/types";

export interface AtomLine extends LineLevels {
  /** In vacuum, in Å. */
  wavelength: number;
}

/** In the order of their wavelengths. */
export function linesOf(atom: Sparse<Atmosphere>["atom"]): AtomLine[] {
  const energy = (level: number): number => Number(atom?.levels?.[level]?.E);
  return (Array.isArray(atom?.lines) ? atom.lines : [])
    .map((line) => {
      const [lower, upper] = [Number(line?.lower), Number(line?.upper)];
      return { lower, upper, wavelength: 1e8 / (energy(upper) - energy(lower)) };
    })
    .sort((a, b) => a.wavelength - b.wavelength);
}

/** The atom's line that `line` stands for: the one between its levels, or else the nearest. */
export function chosenLine({ atom, line }: Sparse<Atmosphere>): AtomLine | undefined {
  const wanted: Partial<AtomLine> = (typeof line === "string" ? lines[line]?.line : line) ?? {};
  const miss = ({ wavelength }: AtomLine): number => Math.abs(wavelength - (wanted.wavelength ?? 0));
  const all = linesOf(atom).sort((a, b) => miss(a) - miss(b));
  return all.find(({ lower, upper }) => lower === wanted.lower && upper === wanted.upper) ?? all[0];
}
