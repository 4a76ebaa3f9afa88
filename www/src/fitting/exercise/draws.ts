// What a student's seed decides: the hidden values and the noise. Answer keys that were handed out depend on every step
// here, so none may change. docs/exercises.md states them, and a test pins their results.

import type { ProblemInput } from "../../generated/types";
import { withValue } from "../../model/edit";
import type { Figure, HiddenRange, Simulation } from "../../model/figure";
import { clamp } from "../../model/numbers";

export type Exercise = Simulation & Required<Pick<Simulation, "hidden">>;

/** A value is rounded to a power of ten that leaves at least so many steps in its range. */
const STEPS = 200;

/** An observation takes the place of any simulation. */
export function exerciseOf({ observation, simulation }: Figure): Exercise | undefined {
  return !observation && simulation?.hidden ? (simulation as Exercise) : undefined;
}

/** The same for every way to type a name: in any case, with any spaces, and with accents composed or not. */
export function canonical(text: number | string = ""): string {
  return String(text).normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

export function hasSeed({ seed }: Simulation): boolean {
  return canonical(seed) !== "";
}

/** 32 bits: FNV-1a of the lines in UTF-8, and then MurmurHash3's finalizer, so that near seeds land far apart. */
function hash(...lines: string[]): number {
  const bytes = new TextEncoder().encode(lines.join("\n"));
  const sum = bytes.reduce((state, byte) => Math.imul(state ^ byte, 0x01000193), 0x811c9dc5);
  const first = Math.imul(sum ^ (sum >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

export function lockOf(password: string): string {
  return hash("lock", canonical(password)).toString(16).padStart(8, "0");
}

export function mayReveal({ lock, reveal }: Simulation): boolean {
  return lock === undefined ? reveal === true : typeof reveal === "string" && lockOf(reveal) === lock;
}

/** A plain simulation's number is used as it is. */
export function noiseSeed({ hidden, lock = "", seed = 1 }: Simulation): number {
  return !hidden && typeof seed === "number" ? seed : hash(lock, canonical(seed), "noise");
}

/** The rounding hides the last bits of a power, in which browsers may differ. */
function valueAt(share: number, [low, high, spacing]: HiddenRange): number {
  const exact = spacing ? low * (high / low) ** share : low + (high - low) * share;
  const span = Math.min(high - low, spacing ? exact : Number.POSITIVE_INFINITY);
  const exponent = Number((span / STEPS).toExponential(6).split("e")[1]);
  return clamp(Number(`${Math.round(exact / Number(`1e${exponent}`))}e${exponent}`), low, high);
}

/** Each key has a draw of its own, so hiding one more leaves the others as they were. */
export function hiddenValues({ hidden = {}, lock = "", seed }: Simulation): Record<string, number> {
  const shareOf = (key: string): number => (hash(lock, canonical(seed), key) + 0.5) / 2 ** 32;
  return Object.fromEntries(Object.entries(hidden).map(([key, range]) => [key, valueAt(shareOf(key), range)]));
}

export function withValues(problem: ProblemInput, values: Record<string, number>): ProblemInput {
  return Object.entries(values).reduce((rest, [key, value]) => withValue(rest, key, value), problem);
}

export function trueProblem(exercise: Simulation): ProblemInput {
  return withValues(exercise.problem ?? {}, hiddenValues(exercise));
}
