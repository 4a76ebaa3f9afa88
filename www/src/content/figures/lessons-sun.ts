// The figures of the last four lessons, which lead to a measurement.

import type { CloudField, ProblemInput } from "../../generated/types";
import { type Curve, merged, type Simulation } from "../../model/figure";
import type { Recipe, Recipes } from "./recipe";

const MU = "output.rays.0.mu";
const [STRENGTH, INCLINATION, AZIMUTH] = ["medium.field.gauss", "medium.field.inclination", "medium.field.azimuth"];

/** Computed from the temperature, and not tabulated. */
const CALCIUM_K: ProblemInput = {
  medium: { kind: "atmosphere", line: "ca-ii-k", temperatureChange: [] },
  output: { rays: [{ mu: 1 }] },
};

/** So thin that no photon scatters twice, lit from straight below and seen all but edge-on. */
const DOUBLET: ProblemInput = {
  medium: {
    ...{ thickness: 1e-5, damping: 0.1, epsilon: 0, planck: 0 },
    illumination: { sides: "bottom", mu: 1 },
    fineStructure: { splitting: 10 },
  },
  output: { rays: [{ mu: 0.02 }], frequencies: Array.from({ length: 301 }, (_, point) => (point - 150) / 5) },
};

const BOTH_WAYS: Curve[] = [
  { label: "With interference" },
  { label: "Two separate lines", set: { "scattering.interference": false } },
];

function prominence(field: Partial<CloudField>): ProblemInput {
  return { medium: { kind: "cloud", height: 20000, field }, output: { rays: [{ mu: 0 }] } };
}

/** Fe I 6302.5 at disc centre, from a first guess. */
function measuring(field: Partial<CloudField>, hidden: Simulation["hidden"]): Omit<Recipe, "panels"> {
  return {
    problem: {
      medium: { kind: "atmosphere", line: "fe-i-6302", field },
      output: { rays: [{ mu: 1 }], instrument: { unit: "continuum" } },
      // A map of χ² takes hundreds of solves.
      numerics: { accuracy: "draft" },
    },
    simulation: { hidden, noise: 0.005, window: [6302.2, 6302.8], points: 61, seed: 1, reveal: true },
    view: { axis: "linear" },
    explained: /not a two-level scatterer/,
  };
}

const FORMATION: Recipes = {
  "forming-heights": {
    problem: CALCIUM_K,
    panels: ["i", "contributions"],
    view: { intensity: "log", range: [3921.7, 3945.7] },
    controls: MU,
  },
  thermometer: {
    problem: CALCIUM_K,
    curves: [{ label: "Your Sun" }, { label: "Unchanged", problem: CALCIUM_K }],
    panels: ["temperature", "i"],
    view: { range: [3932.2, 3935.1] },
  },
  "out-of-equilibrium": {
    problem: CALCIUM_K,
    panels: ["temperature", "source", "departure"],
  },
};

const INTERFERENCE: Recipes = {
  "two-ways": {
    problem: DOUBLET,
    curves: BOTH_WAYS,
    panels: ["i", "q"],
    view: { axis: "linear" },
    controls: "medium.fineStructure.splitting:0:20",
  },
  "h-and-k": {
    problem: { medium: { kind: "atmosphere", line: "mg-ii-hk" }, output: { rays: [{ mu: 0.1 }] } },
    curves: BOTH_WAYS,
    panels: ["i", "q"],
    view: { range: [2772, 2826] },
    controls: `${MU}:0.1:1`,
  },
  "spin-set-free": {
    problem: merged(DOUBLET, { medium: { fineStructure: { splitting: 6 }, field: { splitting: 1, inclination: 0 } } }),
    panels: ["crossings", "i", "q"],
    view: { axis: "linear" },
    controls: "medium.field.splitting:0:20:0.1",
  },
};

const PROMINENCES: Recipes = {
  "lit-from-below": {
    problem: prominence({ gauss: 0 }),
    panels: ["geometry", "i", "q"],
    controls: "medium.height:1000:1e5",
  },
  saturation: {
    problem: prominence({ gauss: 1, inclination: 70, azimuth: 50 }),
    panels: ["q", "u", "v"],
    controls: `${STRENGTH}:0.01:100`,
  },
  "van-vleck": {
    problem: prominence({ gauss: 20, inclination: 30, azimuth: 90 }),
    panels: ["geometry", "sweep-p"],
    sweep: { key: INCLINATION, from: 0, to: 90, points: 19 },
    controls: `${INCLINATION}:0:90`,
  },
  "four-fields": {
    problem: prominence({ gauss: 30, inclination: 70, azimuth: 50 }),
    curves: [
      { label: "Your field" },
      { label: "The first", problem: prominence({ gauss: 30, inclination: 70, azimuth: 50 }) },
    ],
    panels: ["q", "u", "v", "geometry", "ambiguities"],
    controls: `${INCLINATION} ${AZIMUTH}`,
  },
};

const MEASURING: Recipes = {
  "one-unknown": {
    ...measuring({ gauss: 300, inclination: 0 }, { [STRENGTH]: [1000, 2000] }),
    panels: ["i", "v", "residuals"],
    fit: { weights: { q: 0, u: 0 } },
    controls: `${STRENGTH}:0:2500:10`,
  },
  "whole-vector": {
    ...measuring(
      { gauss: 1000, inclination: 90, azimuth: 0 },
      { [STRENGTH]: [1000, 2500], [INCLINATION]: [30, 150], [AZIMUTH]: [-180, 180] },
    ),
    panels: ["i", "q", "u", "v", "residuals", "fit"],
    controls: `${STRENGTH}:500:3000:10 ${INCLINATION} ${AZIMUTH}`,
  },
  valley: {
    ...measuring({ gauss: 20, inclination: 0 }, { [STRENGTH]: [50, 70], [INCLINATION]: [30, 50] }),
    panels: ["q", "v", "chi-square"],
    fit: { bounds: { [STRENGTH]: [10, 300], [INCLINATION]: [0, 90] }, map: { keys: [INCLINATION, STRENGTH] } },
    controls: `${STRENGTH}:10:300:1 ${INCLINATION}:0:90`,
  },
};

export const SUN_LESSONS: Recipes = { ...FORMATION, ...INTERFERENCE, ...PROMINENCES, ...MEASURING };
