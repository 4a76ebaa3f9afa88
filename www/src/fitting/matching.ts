// What a problem takes from an observation, so that the two can be compared: the lines of sight, and the unit.

import type { Observation, ProblemInput, Signal } from "../generated/types";
import { type FitSettings, kindOf, STOKES, type Stokes } from "../model/figure";
import { boundsOf, round } from "../model/numbers";
import { getPath, setPath } from "../model/paths";
import { effective } from "../model/values";

export const UNIT = "output.instrument.unit";

/** A slab has frequencies, and the other media have wavelengths. */
export function suits({ scale }: Observation, problem: ProblemInput): boolean {
  return (scale === "x") === (kindOf(problem) === "slab");
}

export function peakOf(signal?: Signal): number | undefined {
  return signal && boundsOf(signal.values.filter((value) => value !== null))[1];
}

/** The values that the observation fixes, by key path. */
function fixedBy({ rays, normalization }: Observation): [key: string, value: unknown][] {
  const angles = rays.flatMap(({ mu, azimuth }, index): [string, unknown][] => [
    [`output.rays.${index}.mu`, mu],
    [`output.rays.${index}.azimuth`, azimuth],
  ]);
  return [
    [UNIT, normalization === "arbitrary" ? "peak" : normalization],
    ...angles.filter(([, value]) => value !== undefined),
  ];
}

export function matches(problem: ProblemInput, observation: Observation): boolean {
  return fixedBy(observation).every(([key, value]) => effective(problem, key) === value);
}

export function matched(problem: ProblemInput, observation: Observation): ProblemInput {
  const { rays, normalization } = observation;
  const own = getPath(problem, "output.rays");
  const trimmed = Array.isArray(own) ? setPath(problem, "output.rays", own.slice(0, rays.length)) : problem;
  const peak = normalization === "arbitrary" && effective(problem, UNIT) !== "peak" && peakOf(rays[0]?.i);
  const scaled = peak && peak > 0 ? setPath(trimmed, "output.instrument.scale", round(peak, 4)) : trimmed;
  return fixedBy(observation).reduce((rest, [key, value]) => setPath(rest, key, value), scaled);
}

export function observedStokes({ rays }: Observation): Stokes[] {
  return STOKES.filter((stokes) => rays.some((ray) => ray[stokes]));
}

/** Those that count in a fit, and have no errors. */
export function lackingNoise({ rays }: Observation, { weights }: FitSettings = {}): Stokes[] {
  return STOKES.filter((stokes) => weights?.[stokes] !== 0 && rays.some((ray) => ray[stokes] && !ray[stokes].sigma));
}
