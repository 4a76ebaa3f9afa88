// A fit as files.

import type { Fit, FitSolution } from "../generated/types";
import { csv } from "../model/csv";
import { STOKES } from "../model/figure";

/** The heading of a column of positions on each scale. */
export const AXES = { air: "air_wavelength_angstrom", vacuum: "vacuum_wavelength_angstrom", x: "x" };

export function problemFile({ problem }: FitSolution): string {
  return `${JSON.stringify(problem, null, 2)}\n`;
}

/** Headings and numbers only: at each observed point, what was seen, its error, the model, and the residual. */
export function profilesFile({ observation }: Fit, solution: FitSolution): string {
  const signals = STOKES.flatMap((stokes) => {
    const signal = observation.rays.find((ray) => ray[stokes])?.[stokes];
    return signal ? { stokes, name: stokes.toUpperCase() + (signal.fractional ? "/I" : "") } : [];
  });
  const head = signals.flatMap(({ name }) =>
    ["observed", "sigma", "model", "residual"].map((part) => `${part}_${name}`),
  );
  const rows = observation.rays.flatMap((ray, index) => {
    const { mu, azimuth } = solution.problem.output.rays[index] ?? {};
    const columns = signals.flatMap(({ stokes }) => {
      const fitted = solution.rays[index]?.[stokes];
      return [ray[stokes]?.values, ray[stokes]?.sigma, fitted?.model, fitted?.residuals];
    });
    return ray.at.map((at, point) => [mu, azimuth, at, ...columns.map((column) => column?.[point])]);
  });
  return csv(["mu", "azimuth_deg", AXES[observation.scale], ...head], rows);
}
