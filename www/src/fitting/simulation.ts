// A simulated observation: solved profiles with seeded Gaussian noise, as the text of a file.

import type { ProblemInput, Solution } from "../generated/types";
import { csv } from "../model/csv";
import { type Simulation, STOKES } from "../model/figure";
import { boundsOf } from "../model/numbers";
import { effective } from "../model/values";
import { AXES } from "./exports";

const NOISE = 5e-4;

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
export function simulated(problem: ProblemInput, truth: Solution, { noise = NOISE, seed = 1 }: Simulation): string {
  const draw = normalDraws(seed);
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
