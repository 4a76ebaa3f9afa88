// The settings of D'Anna, Janett & Belluzzi (2024), and the studies that their figures ask of the engine.

import type { FormalSolver, OpticalDepth, ProblemInput } from "../../generated/types";
import { merged } from "../../model/figure";
import type { Recipe, Recipes } from "./recipe";

export const SCHEMES: [OpticalDepth, string][] = [
  ["trapezoidal", "Trapezoidal"],
  ["parabolic", "Parabolic"],
  ["spline", "Spline"],
  ["hermite", "Cubic Hermite"],
];

export const SOLVERS: [FormalSolver, string][] = [
  ["delo-linear", "DELO-linear"],
  ["delopar", "DELOPAR"],
  ["delo-parabolic", "DELO-parabolic"],
];

const STRONTIUM: ProblemInput = {
  medium: { kind: "atmosphere", line: "sr-i-4607" },
  scattering: { redistribution: "complete" },
};

export const SETTINGS: Record<string, ProblemInput> = {
  Continuum: merged(STRONTIUM, { medium: { continuumOnly: true } }),
  "Sr I 4607": STRONTIUM,
  "Ca I 4227": { medium: { kind: "atmosphere", line: "ca-i-4227" }, scattering: { redistribution: "angle-averaged" } },
};

const IN_FIELD: ProblemInput = merged(STRONTIUM, { medium: { field: { gauss: 100 } } });
const RAYS = [0.1, 0.15, 0.2, 0.25, 0.33, 0.41, 0.5, 0.58, 0.66, 0.75, 0.9].map((mu) => ({ mu }));

/** Each of the four schemes with each of `formalSolvers`, on grids of up to 10 · 2^levels cells. */
function studyOf(formalSolvers: FormalSolver[], levels: number): Recipe["study"] {
  return { formalSolvers, levels, opticalDepths: SCHEMES.map(([scheme]) => scheme) };
}

function orders(problem: ProblemInput): Pick<Recipe, "problem" | "study" | "manual"> {
  const study = studyOf(
    SOLVERS.map(([solver]) => solver),
    5,
  );
  return { problem: { ...problem, output: { rays: RAYS } }, study, manual: true };
}

/** A study keeps the profiles of its second level, which has 41 depths. With no solver named it takes the problem's. */
function coarse(problem: ProblemInput, mu: number): Pick<Recipe, "problem" | "study"> {
  return {
    problem: { ...problem, numerics: { formalSolver: "delo-parabolic" }, output: { rays: [{ mu }] } },
    study: studyOf([], 2),
  };
}

export const DANNA: Recipes = {
  // The optical depth does not depend on the radiation, so the solves that come with it are the cheapest.
  "danna-2": {
    problem: { ...STRONTIUM, numerics: { accuracy: "draft" } },
    study: studyOf(["delo-linear"], 5),
    panels: ["study-scale", "study-tau"],
    exhibit: "depth-scales",
  },
  "danna-3": { ...orders(STRONTIUM), panels: ["study-i", "study-q"], exhibit: "orders" },
  "danna-4": { ...orders(IN_FIELD), panels: ["study-i", "study-q", "study-v"], exhibit: "orders-in-field" },
  "danna-b1": { ...coarse(STRONTIUM, 0.1), panels: ["study-profile-i", "study-profile-q"], exhibit: "coarse-linear" },
  "danna-b2": { ...coarse(IN_FIELD, 1), panels: ["study-profile-i", "study-profile-v"], exhibit: "coarse-circular" },
};
