// The value that a key has, whether the problem gives it or leaves it to the default.

import { DEFAULT_LINE } from "../engine/types";
import { defaults, lines } from "../generated/constants";
import type { LineName, ProblemInput, Transition } from "../generated/types";
import { atmosphereOf, isAtmosphere, isCloud, kindOf } from "./figure";
import { getPath } from "./paths";

export const FINE_STRUCTURE = "medium.fineStructure";
/** So much of a table is searched for its header, since that is done many times for each drawing. */
const LONGEST_HEADER = 20_000;

/** The built-in line that a problem uses, if it uses one. */
export function lineOf(problem: ProblemInput): LineName | undefined {
  if (!isAtmosphere(problem) || atmosphereOf(problem).atom) return undefined;
  const line = getPath(problem, "medium.line") ?? (getPath(problem, "medium.table") ? undefined : DEFAULT_LINE);
  return typeof line === "string" && Object.hasOwn(lines, line) ? (line as LineName) : undefined;
}

/** Whether it has several lines, between two terms. A table says so in its header. */
export function isMultiplet(problem: ProblemInput): boolean {
  const line = lineOf(problem);
  return Boolean(getPath(problem, FINE_STRUCTURE) ?? (line && lines[line].multiplet) ?? hasTermTable(problem));
}

export function hasTermTable(problem: ProblemInput): boolean {
  return /upper.?energy.?j/i.test(String(atmosphereOf(problem).table).slice(0, LONGEST_HEADER));
}

/** The levels that a problem's `transition` is laid over. Undefined if a table, an atom or a cloud holds them. */
function levelsBeneath(problem: ProblemInput): Transition | undefined {
  const line = lineOf(problem);
  if (!line) return kindOf(problem) === "slab" ? defaults.transition : undefined;
  // As `TransitionKeys::over` in the engine: a level with another J is not the line's.
  const [own, plain] = [lines[line].transition, defaults.transition];
  const { lowerJ = own.lowerJ, upperJ = own.upperJ } = problem.transition ?? {};
  if (![0, 1].includes(Math.abs(upperJ - lowerJ)) || upperJ + lowerJ === 0) return plain;
  return {
    ...own,
    lowerLande: (lowerJ === own.lowerJ ? own : plain).lowerLande,
    upperLande: (upperJ === own.upperJ ? own : plain).upperLande,
  };
}

function defaultsFor(problem: ProblemInput): unknown {
  if (isCloud(problem)) {
    const scattering = { ...defaults.problem.scattering, lowerLevel: "polarized", paschenBack: true };
    return { ...defaults.problem, medium: { ...defaults.cloud, front: defaults.cloud }, scattering };
  }
  const line = lineOf(problem);
  const medium = isAtmosphere(problem)
    ? { ...defaults.atmosphere, line, field: defaults.atmosphereField }
    : {
        ...defaults.slab,
        field: { hanle: 0, splitting: 0, ...defaults.slabField },
        illumination: defaults.illumination,
        fineStructure: defaults.fineStructure,
      };
  const scattering = { ...defaults.problem.scattering, interference: true, lineMixing: true };
  return { ...defaults.problem, medium, scattering, transition: levelsBeneath(problem) };
}

export function effective(problem: ProblemInput, key: string): unknown {
  const beneath = key.startsWith("output.instrument.")
    ? { output: { instrument: defaults.instrument } }
    : defaultsFor(problem);
  return getPath(problem, key) ?? getPath(beneath, key.replace(/^output\.rays\.\d+/, "output.rays.0"));
}

export function numberAt(problem: ProblemInput, key: string): number {
  const value = effective(problem, key);
  return typeof value === "number" ? value : 0;
}

/** As much of the transition as the page knows. */
export function transitionOf(problem: ProblemInput): Partial<Transition> {
  return { ...levelsBeneath(problem), ...problem.transition };
}

/** The key that gives this problem's field strength. */
export function strengthKey(problem: ProblemInput): string {
  if (kindOf(problem) !== "slab") return "medium.field.gauss";
  return getPath(problem, "medium.field.splitting") === undefined ? "medium.field.hanle" : "medium.field.splitting";
}
