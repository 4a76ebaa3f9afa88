// The figures of the first six lessons.

import type { ProblemInput } from "../../generated/types";
import { type Curve, merged } from "../../model/figure";
import type { Recipes } from "./recipe";

const MU = "output.rays.0.mu";
const COMPLETE: Curve = { label: "Complete redistribution", set: { "scattering.redistribution": "complete" } };

/** So thin that no photon scatters twice, lit from straight below and seen edge-on. */
const THIN: ProblemInput = {
  medium: { thickness: 1e-6, epsilon: 0, planck: 0, illumination: { sides: "bottom", mu: 1 } },
  scattering: { redistribution: "complete", magnetic: "hanle" },
  output: { rays: [{ mu: 0 }], frequencies: [0] },
};

/** As good as semi-infinite, with a line that scatters without polarizing. */
const DEEP: ProblemInput = {
  medium: { thickness: 1e10, damping: 0, epsilon: 1e-4, bottom: "thermal" },
  transition: { lowerJ: 0.5, upperJ: 0.5 },
  scattering: { redistribution: "complete" },
  output: { rays: [{ mu: 1 }] },
};

/** Opaque far into its wings. */
const THICK: ProblemInput = {
  medium: { thickness: 1e8, damping: 1e-3, epsilon: 1e-4 },
  output: { rays: [{ mu: 0.11 }] },
};

/** An absorption line in LTE, with a Planck function that grows inward. */
const ABSORBING: ProblemInput = {
  medium: { thickness: 1e3, damping: 0.05, epsilon: 1, planckSlope: 0.5, bottom: "thermal" },
  output: { rays: [{ mu: 1 }] },
};

const PUMPED: ProblemInput = merged(THICK, {
  transition: { lowerJ: 1, upperJ: 0 },
  scattering: { redistribution: "complete", lowerLevel: "polarized" },
});

const STRONTIUM: ProblemInput = {
  medium: { kind: "atmosphere", line: "sr-i-4607" },
  scattering: { redistribution: "complete", magnetic: "hanle" },
  output: { rays: [{ mu: 0.1 }] },
};

const CALCIUM: ProblemInput = { medium: { kind: "atmosphere", line: "ca-i-4227" }, output: { rays: [{ mu: 0.17 }] } };

function transition(label: string, lowerJ: number, upperJ: number): Curve {
  return { label, set: { "transition.lowerJ": lowerJ, "transition.upperJ": upperJ } };
}

function split(splitting: number, inclination: number, continuumRatio = 0.25): ProblemInput {
  return merged(ABSORBING, { medium: { continuumRatio, field: { splitting, inclination } } });
}

const SCATTERING: Recipes = {
  "one-scattering": {
    problem: merged(THIN, { output: { rays: [{ mu: 0.5 }] } }),
    panels: ["geometry", "centre-to-limb"],
    exhibit: "sky",
  },
  "cone-of-light": {
    problem: merged(THIN, { medium: { illumination: { mu: 0.8 } } }),
    panels: ["sweep-q", "centre-to-limb"],
    sweep: { key: "medium.illumination.mu", from: 0.05, to: 1, points: 20 },
    controls: "medium.illumination.mu",
  },
  polarizability: {
    problem: THIN,
    curves: [
      transition("J = 0 → 1", 0, 1),
      transition("J = 1/2 → 3/2", 0.5, 1.5),
      transition("J = 1 → 1", 1, 1),
      transition("J = 1/2 → 1/2", 0.5, 0.5),
    ],
    panels: ["centre-to-limb"],
    controls: "medium.illumination.mu",
  },
  "solar-limb": { problem: STRONTIUM, panels: ["i", "q", "anisotropy"], controls: MU },
};

const THERMALIZATION: Recipes = {
  "dark-surface": {
    problem: DEEP,
    curves: [{ label: "Your ε" }, { label: "ε = 10⁻⁸", set: { "medium.epsilon": 1e-8 } }],
    panels: ["source", "i"],
    view: { axis: "linear", intensity: "log" },
    controls: "medium.epsilon:1e-8:1",
  },
  "square-root-law": {
    problem: merged(DEEP, { medium: { thickness: 1e12, epsilon: 1e-3 }, output: { rays: [{ mu: 0 }] } }),
    panels: ["sweep-i", "source"],
    view: { intensity: "log" },
    sweep: { key: "medium.epsilon", from: 1e-4, to: 1, points: 5 },
    controls: "medium.damping:1e-4:0.1",
  },
  "finite-slab": {
    problem: merged(DEEP, { medium: { thickness: 1e4, bottom: "open" } }),
    panels: ["source", "i"],
    view: { axis: "linear" },
    controls: "medium.thickness:0.1:1e8",
  },
  "limb-polarization": {
    problem: merged(DEEP, { transition: { lowerJ: 0, upperJ: 1 }, output: { rays: [{ mu: 0 }] } }),
    panels: ["anisotropy", "centre-to-limb"],
    controls: "medium.epsilon:1e-8:0.5",
  },
};

const REDISTRIBUTION: Recipes = {
  memory: { problem: THICK, panels: ["redistribution", "redistribution-cuts"], controls: "view.angle" },
  wings: {
    problem: THICK,
    curves: [{ label: "Partial redistribution" }, COMPLETE],
    panels: ["i", "q"],
    controls: "medium.thickness:1:1e10",
  },
  collisions: {
    problem: merged(THICK, { medium: { elasticRatio: 0.1 } }),
    curves: [{ label: "With elastic collisions" }, { label: "Without", problem: THICK }],
    panels: ["i", "q"],
    controls: "medium.elasticRatio medium.depolarizingFraction",
  },
  "calcium-wings": {
    problem: CALCIUM,
    curves: [
      { label: "Partial, angle-averaged" },
      COMPLETE,
      { label: "Partial, angle-dependent", set: { "scattering.redistribution": "angle-dependent" } },
    ],
    panels: ["i", "q"],
    controls: MU,
  },
};

const HANLE: Recipes = {
  precession: {
    problem: merged(THIN, { medium: { field: { hanle: 0.5, inclination: 90 } } }),
    panels: ["geometry", "hanle-diagram"],
    controls: "medium.field.hanle:0.01:100 medium.field.azimuth",
  },
  "core-only": {
    problem: merged(THICK, {
      medium: { field: { hanle: 1, inclination: 60 } },
      scattering: { magnetic: "hanle-domains" },
    }),
    curves: [{ label: "With the field" }, { label: "Without", problem: THICK }],
    panels: ["q", "u"],
    view: { range: [-60, 60] },
    controls: "medium.field.hanle:0.01:100 medium.field.inclination",
  },
  "hidden-field": {
    problem: merged(STRONTIUM, { medium: { field: { gauss: 30, turbulent: true } } }),
    panels: ["q", "sweep-q"],
    sweep: { key: "medium.field.gauss", from: 1, to: 1000, points: 16 },
    controls: "medium.field.gauss:1:1000",
  },
};

const ZEEMAN: Recipes = {
  triplet: {
    problem: split(3, 60),
    panels: ["i", "q", "v"],
    view: { axis: "linear", range: [-7, 7] },
    controls: "medium.field.splitting:0.05:4 medium.field.inclination",
  },
  "weak-field": {
    problem: split(0.1, 45),
    panels: ["sweep-v", "sweep-q"],
    view: { at: 1.3 },
    sweep: { key: "medium.field.splitting", from: 0, to: 0.2, points: 11 },
    controls: "medium.field.inclination",
  },
  faraday: {
    problem: split(1.5, 45, 0.05),
    panels: ["q", "u", "v"],
    view: { axis: "linear", range: [-6, 6] },
    controls: "scattering.effects.magnetoOptical medium.field.inclination",
  },
  "rotated-wings": {
    problem: merged(CALCIUM, { medium: { field: { gauss: 50, inclination: 90 } } }),
    curves: [{ label: "With the field" }, { label: "Without", problem: CALCIUM }],
    panels: ["q", "u"],
    controls: "scattering.effects.magnetoOptical medium.field.gauss:1:300",
  },
};

const LOWER_LEVEL: Recipes = {
  pumping: { problem: PUMPED, panels: ["levels", "alignment"], controls: "view.depth" },
  dichroism: {
    problem: PUMPED,
    curves: [
      { label: "Lower level free to align" },
      { label: "Lower level held unpolarized", set: { "scattering.lowerLevel": "unpolarized" } },
    ],
    panels: ["i", "q"],
    view: { axis: "linear", range: [-4, 4] },
    controls: "transition.lowerJ transition.upperJ",
  },
  fragile: {
    problem: merged(PUMPED, { medium: { lowerDepolarizingRatio: 1e-3 }, transition: { upperJ: 1 } }),
    panels: ["q", "sweep-q"],
    view: { axis: "linear", range: [-4, 4] },
    sweep: { key: "medium.lowerDepolarizingRatio", from: 1e-4, to: 1, points: 9 },
    controls: "medium.lowerDepolarizingRatio:1e-4:1",
  },
};

export const LESSONS: Recipes = {
  ...SCATTERING,
  ...THERMALIZATION,
  ...REDISTRIBUTION,
  ...HANLE,
  ...ZEEMAN,
  ...LOWER_LEVEL,
};
