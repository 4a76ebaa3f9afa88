// The gallery's figures, named by first author and figure number.

import type { LowerLevel, Magnetic, Method, ProblemInput, Redistribution } from "../../generated/types";
import { type Curve, merged } from "../../model/figure";
import type { Recipe, Recipes } from "./recipe";

const SELF_EMITTING: ProblemInput = {
  medium: { thickness: 2e9, damping: 1e-3, epsilon: 1e-6 },
  output: { positiveQ: "radial" },
};

/** A cone's polarization is always counted along the limb, so the paper's −0.2 is +0.2. */
const ILLUMINATED: ProblemInput = merged(SELF_EMITTING, {
  medium: { planck: 0, illumination: { sides: "both", mu: 0.5, intensity: 1, polarization: 0.2 } },
});

function coreWing(problem: ProblemInput): Recipe {
  const grids = { formalSolver: "delopar", frequencies: 130, inclinations: 6 } as const;
  return {
    problem: merged(problem, { numerics: { ...grids, solver: "core-wing", tolerance: 1e-4, maxIterations: 2000 } }),
    curves: [
      { label: "4.5 depths per decade", set: { "numerics.depths": 105 } },
      { label: "8 depths per decade", set: { "numerics.depths": 185 } },
    ],
    panels: ["convergence"],
    manual: true,
  };
}

function polarizedSource(problem: ProblemInput): Recipe {
  return {
    problem: merged(problem, { output: { depthAt: [0, 1.5, 3.5, 10, 355, 1000] } }),
    panels: ["polarized-source", "i", "q"],
    exhibit: "source-bands",
  };
}

const PALETOU: Recipes = {
  "paletou-1a": coreWing(SELF_EMITTING),
  "paletou-1b": coreWing(ILLUMINATED),
  "paletou-2": polarizedSource(SELF_EMITTING),
  "paletou-3": polarizedSource(ILLUMINATED),
};

const HANLE_SLAB: ProblemInput = {
  medium: { thickness: 1e4, damping: 1e-3, epsilon: 1e-3, field: { hanle: 1, inclination: 30 } },
  scattering: { redistribution: "angle-dependent", magnetic: "hanle-cutoff", cutoff: 3 },
  output: { rays: [{ mu: 0.11 }], positiveQ: "radial" },
};

function hanleSlab(changes: ProblemInput, curves: Curve[], reach: number): Recipe {
  const problem = merged(HANLE_SLAB, changes);
  return { problem, curves, panels: ["q", "u"], view: { axis: "linear", range: [0, reach] } };
}

function againstSingle(full: Magnetic, single: Magnetic): Curve[] {
  return [
    { label: "Multiple scattering", set: { "scattering.magnetic": full } },
    { label: "Single scattering", set: { "scattering.magnetic": single, "scattering.orders": 1 } },
  ];
}

function threeDomains(bommier: Magnetic): Curve[] {
  return [
    { label: "Cut-off at x = 3" },
    { label: "Square, x and x′ below 3", set: { "scattering.magnetic": "hanle-square" } },
    { label: "Bommier's domains", set: { "scattering.magnetic": bommier } },
  ];
}

const CUT_OFF: Curve[] = againstSingle("hanle-cutoff", "hanle-cutoff");
const DOMAINS: Curve[] = againstSingle("hanle-angular-domains", "hanle-domains");

const SAMPOORNA: Recipes = {
  "sampoorna-1a": hanleSlab({ medium: { thickness: 1 } }, CUT_OFF, 5),
  "sampoorna-1b": hanleSlab({ medium: { thickness: 100 } }, CUT_OFF, 5),
  "sampoorna-1c": hanleSlab({}, CUT_OFF, 10),
  "sampoorna-2a": hanleSlab({}, DOMAINS, 10),
  "sampoorna-2b": hanleSlab({ medium: { elasticRatio: 1 }, scattering: { typeThree: "hummer" } }, DOMAINS, 10),
  "sampoorna-3a": hanleSlab({ scattering: { orders: 1 } }, threeDomains("hanle-domains"), 7),
  "sampoorna-3b": hanleSlab({}, threeDomains("hanle-angular-domains"), 7),
};

function lowerLevelSlab(upperJ: number): ProblemInput {
  return {
    medium: { thickness: 1e12, damping: 1e-3, epsilon: 1e-4 },
    transition: { lowerJ: 1, upperJ },
    output: { rays: [{ mu: 0.11 }], positiveQ: "radial" },
  };
}

function treatment(label: string, redistribution: Redistribution, lowerLevel: LowerLevel): Curve {
  return { label, set: { "scattering.redistribution": redistribution, "scattering.lowerLevel": lowerLevel } };
}

const SUPRIYA: Recipes = {
  "supriya-1": {
    problem: lowerLevelSlab(0),
    curves: [
      treatment("Partial redistribution", "angle-dependent", "polarized"),
      treatment("Complete redistribution", "complete", "polarized"),
    ],
    panels: ["i", "q"],
    view: { range: [-100, 100] },
  },
  "supriya-2": {
    problem: lowerLevelSlab(1),
    curves: [
      treatment("Partial, polarized lower level", "angle-dependent", "polarized"),
      treatment("Complete, polarized", "complete", "polarized"),
      treatment("Partial, unpolarized", "angle-dependent", "unpolarized"),
      treatment("Complete, unpolarized", "complete", "unpolarized"),
    ],
    panels: ["i", "q"],
    view: { range: [-100, 100] },
  },
  "supriya-3": {
    problem: lowerLevelSlab(1),
    curves: [
      treatment("Two stages", "angle-dependent", "polarized"),
      treatment("Correction to Q/I", "angle-dependent", "corrected"),
      treatment("Correction to Q, as printed", "angle-dependent", "corrected-stokes"),
    ],
    panels: ["q"],
    view: { range: [-100, 100] },
  },
};

const CALCIUM: ProblemInput = {
  medium: { kind: "atmosphere", line: "ca-i-4227" },
  scattering: { redistribution: "angle-dependent" },
  output: { rays: [{ mu: 0.17 }] },
};

function solver(label: string, method: Method): Curve {
  return { label, set: { "numerics.solver": method } };
}

function flowing(mu: number): Recipe {
  return {
    problem: merged(CALCIUM, { output: { rays: [{ mu }] } }),
    curves: [{ label: "At rest" }, { label: "Upflow, 0.018 s⁻¹ × height", set: { "medium.velocityGradient": 0.018 } }],
    panels: ["i", "q"],
    view: { axis: "linear", range: [4226.05, 4227.35] },
  };
}

const BENEDUSI: Recipes = {
  "benedusi-5": {
    problem: merged(CALCIUM, {
      numerics: {
        formalSolver: "delo-linear",
        depths: 70,
        frequencies: 99,
        inclinations: 12,
        stoppingRule: "residual",
        tolerance: 1e-5,
      },
    }),
    curves: [
      solver("GMRES, preconditioned with complete redistribution", "crd-gmres"),
      solver("GMRES", "gmres"),
      solver("BiCGSTAB", "bicgstab"),
    ],
    panels: ["convergence"],
  },
  "benedusi-7": {
    problem: merged(CALCIUM, { medium: { field: { inclination: 90 } } }),
    curves: [0, 10, 50].map((gauss) => ({ label: `${gauss} G`, set: { "medium.field.gauss": gauss } })),
    panels: ["q", "u", "v"],
  },
  "benedusi-8a": flowing(0.17),
  "benedusi-8b": flowing(0.38),
};

export const GALLERY: Recipes = { ...PALETOU, ...SAMPOORNA, ...SUPRIYA, ...BENEDUSI };
