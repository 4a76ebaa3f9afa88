// A simulated observation: solved profiles with seeded Gaussian noise, as the text of a file.

import type { ProblemInput, Solution } from "../generated/types";
import { csv } from "../model/csv";
import { kindOf, type Simulation, STOKES } from "../model/figure";
import { boundsOf, round } from "../model/numbers";
import { setPath } from "../model/paths";
import { effective } from "../model/values";
import { noiseSeed } from "./exercise/draws";
import { AXES } from "./exports";

export const NOISE = 5e-4;
export const POINTS = 101;
/** In Å. Shorter wavelengths are given in vacuum. */
export const SHORTEST_IN_AIR = 2000;

/** The problem with its points left to the engine. */
export function unsampled(problem: ProblemInput): ProblemInput {
  const lists = ["frequencies", "wavelengths", "airWavelengths"];
  return lists.reduce((rest, list) => setPath(rest, `output.${list}`, undefined), problem);
}

/** The problem at the points of the simulation's window, if it has one. */
export function sampled(problem: ProblemInput, { window, points = POINTS }: Simulation): ProblemInput {
  if (!window) return problem;
  const [[from, to], length] = [window, Math.round(points)];
  const list = kindOf(problem) === "slab" ? "frequencies" : from < SHORTEST_IN_AIR ? "wavelengths" : "airWavelengths";
  const positions = Array.from({ length }, (_, point) => round(from + ((to - from) * point) / (length - 1), 12));
  return setPath(unsampled(problem), `output.${list}`, positions);
}

/** Draws from the standard normal distribution, by Box and Muller's method on a 32-bit hash of a counter. */
function normalDraws(seed: number): () => number {
  let counter = Math.imul(seed, 0x85ebca6b);
  const uniform = (): number => {
    counter = (counter + 0x9e3779b9) | 0;
    const first = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
    const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
    return (((second ^ (second >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** `truth` is the solution of `problem`. */
export function simulated(problem: ProblemInput, truth: Solution, simulation: Simulation): string {
  const { noise = NOISE } = simulation;
  const draw = normalDraws(noiseSeed(simulation));
  const axis = AXES[truth.airWavelengths ? "air" : truth.wavelengths ? "vacuum" : "x"];
  const positions = truth.airWavelengths ?? truth.wavelengths ?? truth.frequencies ?? [];
  const rows = truth.rays.flatMap((ray) => {
    const sigma = noise * boundsOf(ray.i)[1];
    return positions.map((at, point) => [
      ...[ray.mu, ray.azimuth, at],
      ...STOKES.map((stokes) => (ray[stokes][point] ?? 0) + sigma * draw()),
      ...STOKES.map(() => sigma),
    ]);
  });
  const signals = STOKES.map((stokes) => stokes.toUpperCase());
  return [
    "# simulated\n",
    `# normalization: ${effective(problem, "output.instrument.unit")}\n`,
    effective(problem, "output.positiveQ") === "limb" ? "# positive Q: limb\n" : "",
    csv(["mu", "azimuth_deg", axis, ...signals, ...signals.map((name) => `sigma_${name}`)], rows),
  ].join("");
}
