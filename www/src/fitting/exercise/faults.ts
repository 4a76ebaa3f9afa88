// What can be wrong with an exercise. The page judges the form of its ranges, and the engine their keys and ends.

import type { Task } from "../../figure/schedule";
import type { ProblemInput } from "../../generated/types";
import { quoted } from "../../model/attributes";
import type { Simulation } from "../../model/figure";
import { withValues } from "./draws";

export const MOST_HIDDEN = 12;

/** The observation states its line of sight, so that is no secret. */
export function canHide(key: string): boolean {
  return /^(medium|transition|output\.instrument)(\.\w+){1,3}$/.test(key);
}

function rangeFault(range: unknown): string | undefined {
  const [low, high, ...rest] = Array.isArray(range) ? range : [];
  const isSpaced = rest.length === 0 || (rest.length === 1 && rest[0] === "log");
  if (![low, high, high - low].every(Number.isFinite) || !isSpaced)
    return `should be [least, most] or [least, most, "log"], and not ${quoted(JSON.stringify(range))}`;
  if (low >= high) return "needs its least value below its most";
  return rest.length && low <= 0 ? "is logarithmic, and so has to start above 0" : undefined;
}

export function faultOf({ hidden }: Simulation): string | undefined {
  if (!hidden) return undefined;
  const entries = Object.entries(hidden);
  if (entries.length === 0 || entries.length > MOST_HIDDEN)
    return `The exercise's “hidden” should have 1 to ${MOST_HIDDEN} keys, and has ${entries.length}.`;
  for (const [key, range] of entries) {
    if (!canHide(key))
      return `The exercise cannot hide ${quoted(key)}. Choose a number under “medium”, “transition” or “output.instrument”.`;
    const fault = rangeFault(range);
    if (fault) return `The range of the hidden ${quoted(key)} ${fault}.`;
  }
  return undefined;
}

/** The problem with every hidden key at its least, and at its most. */
export function extremesOf({ problem = {}, hidden = {} }: Simulation): ProblemInput[] {
  return ([0, 1] as const).map((end) =>
    withValues(problem, Object.fromEntries(Object.entries(hidden).map(([key, range]) => [key, range[end]]))),
  );
}

/** A range that the engine refuses then fails for every student alike, with a message that quotes only its end. */
export function rangeChecks(simulation: Simulation): Task[] {
  if (!simulation.hidden || faultOf(simulation)) return [];
  return extremesOf(simulation).map((problem, end) => ({
    slot: `end ${end}`,
    job: { operation: "normalize", input: JSON.stringify(problem) },
  }));
}
