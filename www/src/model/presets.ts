// Named starting points. Embeds refer to these names, so a name keeps its meaning once it is released.

import type { AtmosphereField, CloudKeys, LineName, ProblemInput } from "../generated/types";
import type { PanelName, Simulation } from "./figure";

/** An embed that names no panels shows this many of its preset's. The calculator shows all. */
export const PRESET_PANELS = 3;

export interface Preset {
  problem: ProblemInput;
  panels: PanelName[];
  simulation?: Simulation;
}

const HANLE_SLAB: ProblemInput = {
  medium: { kind: "slab", thickness: 1e4, damping: 1e-3, epsilon: 1e-3, field: { hanle: 1, inclination: 30 } },
  scattering: { redistribution: "angle-averaged", magnetic: "hanle-domains" },
  output: { rays: [{ mu: 0.11 }] },
};

const SLAB_PANELS: PanelName[] = ["i", "q", "u", "geometry", "source", "anisotropy", "convergence"];
const SUN_PANELS: PanelName[] = ["i", "q", "u", "v", "geometry", "height"];

function sun(line: LineName, field: Partial<AtmosphereField>, mu = 0.17): ProblemInput {
  return { medium: { kind: "atmosphere", model: "fal-c", line, field }, output: { rays: [{ mu }] } };
}

/** A line at disc centre, in a field that is strong enough for the Zeeman effect. */
function zeemanSun(line: LineName): Preset {
  return {
    problem: sun(line, { gauss: 1000, inclination: 45, azimuth: 30 }, 1),
    panels: ["i", "q", "v", "u", "geometry", "contributions"],
  };
}

function cloud(keys: Partial<CloudKeys>, mu: number, panels: PanelName[]): Preset {
  return {
    problem: { medium: { kind: "cloud", ...keys }, output: { rays: [{ mu }] } },
    panels: [...panels, "geometry", "ambiguities", "alignment"],
  };
}

/** A prominence as a spectropolarimeter would record it. */
function recorded(keys: Partial<CloudKeys>): ProblemInput {
  return {
    medium: { kind: "cloud", height: 20000, ...keys },
    output: { rays: [{ mu: 0 }], instrument: { unit: "peak" } },
  };
}

export const OPENING: Preset = { problem: HANLE_SLAB, panels: SLAB_PANELS };

const BY_NAME = {
  "hanle-zeeman-slab": {
    problem: {
      medium: { thickness: 100, damping: 0.01, field: { hanle: 1, inclination: 45, azimuth: 20 } },
      output: { rays: [{ mu: 0.11 }] },
    },
    panels: ["i", "q", "u", "v", "geometry"],
  },
  "hanle-slab": OPENING,
  "thick-slab": {
    problem: { medium: { thickness: 2e9, damping: 1e-3, epsilon: 1e-6 }, output: { rays: [{ mu: 0.11 }] } },
    panels: ["i", "q", "source", "polarized-source", "anisotropy", "convergence"],
  },
  "zeeman-slab": {
    problem: {
      medium: {
        thickness: 1e3,
        damping: 0.05,
        epsilon: 1,
        continuumRatio: 0.05,
        planckSlope: 0.1,
        bottom: "thermal",
        field: { splitting: 1.5, inclination: 50, azimuth: 25 },
      },
      output: { rays: [{ mu: 1 }] },
    },
    panels: ["i", "q", "v", "u", "geometry"],
  },
  "illuminated-slab": {
    problem: {
      medium: { thickness: 1, epsilon: 0, planck: 0, illumination: { sides: "bottom", mu: 0.9 } },
      output: { rays: [{ mu: 0.11 }] },
    },
    panels: ["i", "q", "geometry", "u", "anisotropy", "centre-to-limb"],
  },
  "angle-dependent-slab": {
    problem: { ...HANLE_SLAB, scattering: { redistribution: "angle-dependent", magnetic: "hanle-angular-domains" } },
    panels: ["i", "q", "u", "redistribution", "redistribution-cuts", "geometry"],
  },
  "lower-level": {
    problem: {
      medium: { thickness: 1e12, damping: 1e-3, epsilon: 1e-4 },
      transition: { lowerJ: 1, upperJ: 1 },
      scattering: { lowerLevel: "polarized" },
      output: { rays: [{ mu: 0.11 }] },
    },
    panels: ["i", "q", "alignment", "levels", "anisotropy"],
  },
  "doublet-slab": {
    problem: {
      medium: {
        thickness: 0.1,
        damping: 0.1,
        epsilon: 0,
        planck: 0,
        illumination: { sides: "bottom", mu: 0.9 },
        fineStructure: { splitting: 10 },
        field: { splitting: 0, inclination: 90 },
      },
      output: { rays: [{ mu: 0.11 }] },
    },
    panels: ["i", "q", "crossings"],
  },
  "ca-i-4227": {
    problem: sun("ca-i-4227", { gauss: 20, inclination: 60, azimuth: 30 }),
    panels: SUN_PANELS,
  },
  "ca-i-4227-angle-dependent": {
    problem: {
      ...sun("ca-i-4227", { gauss: 10, inclination: 90 }),
      scattering: { redistribution: "angle-dependent" },
    },
    panels: SUN_PANELS,
  },
  "sr-i-4607": {
    problem: sun("sr-i-4607", { gauss: 30, turbulent: true }),
    panels: ["i", "q", "height", "source", "anisotropy", "atmosphere"],
  },
  "mg-ii-k": {
    problem: sun("mg-ii-k", { gauss: 20, inclination: 60, azimuth: 30 }),
    panels: SUN_PANELS,
  },
  "mg-ii-hk": {
    problem: sun("mg-ii-hk", { gauss: 20, inclination: 60, azimuth: 30 }, 0.1),
    panels: SUN_PANELS,
  },
  "ca-ii-k": {
    problem: sun("ca-ii-k", { gauss: 20, inclination: 60, azimuth: 30 }),
    panels: SUN_PANELS,
  },
  chromosphere: {
    problem: {
      medium: { kind: "atmosphere", line: "ca-ii-k", temperatureChange: [] },
      output: { rays: [{ mu: 0.5 }] },
    },
    panels: ["temperature", "i", "q", "contributions", "departure", "source"],
  },
  "na-i-d2": {
    problem: sun("na-i-d2", { gauss: 20, inclination: 60, azimuth: 30 }),
    panels: SUN_PANELS,
  },
  "ca-ii-8542": zeemanSun("ca-ii-8542"),
  "h-alpha": zeemanSun("h-alpha"),
  "fe-i-6302": zeemanSun("fe-i-6302"),
  disc: {
    problem: sun("ca-i-4227", { gauss: 0 }, 0.2),
    panels: ["disc", "i", "q", "u", "v"],
  },
  "spectrograph-limb": {
    problem: sun("ca-i-4227", { gauss: 20, inclination: 60, azimuth: 30 }),
    panels: ["spectrograph-limb"],
  },
  "spectrograph-region": {
    problem: sun("fe-i-6302", { gauss: 2500, inclination: 0 }, 0.8),
    panels: ["spectrograph-region"],
  },
  atom: {
    problem: {
      medium: {
        thickness: 0.01,
        epsilon: 0,
        planck: 0,
        illumination: { sides: "bottom", mu: 1 },
        field: { hanle: 0.5, inclination: 90 },
      },
      scattering: { redistribution: "complete" },
      output: { rays: [{ mu: 0.1 }] },
    },
    panels: ["atom", "geometry", "hanle-diagram"],
  },
  continuum: {
    problem: { medium: { kind: "atmosphere", model: "fal-c", line: "ca-i-4227", continuumOnly: true } },
    panels: ["centre-to-limb", "anisotropy", "atmosphere"],
  },
  prominence: cloud({ height: 20000, field: { gauss: 20, inclination: 70, azimuth: 50 } }, 0, ["i", "q", "u", "v"]),
  "prominence-d3": cloud(
    { line: "he-i-d3", height: 20000, opticalDepth: 0.1, field: { gauss: 20, inclination: 70, azimuth: 50 } },
    0,
    ["i", "q", "u", "v"],
  ),
  filament: cloud({ opticalDepth: 0.8, field: { gauss: 20, inclination: 80, azimuth: 20 } }, 1, ["i", "q", "u", "v"]),
  "active-region": cloud({ height: 2000, field: { gauss: 1200, inclination: 60, azimuth: 20 } }, 1, [
    "i",
    "q",
    "v",
    "u",
  ]),
  "simulated-prominence": {
    problem: recorded({ field: { gauss: 5, inclination: 90, azimuth: 20 } }),
    panels: ["i", "q", "u", "v", "residuals", "chi-square", "fit"],
    simulation: {
      problem: recorded({ opticalDepth: 0.5, dopplerWidth: 6, field: { gauss: 25, inclination: 35, azimuth: 50 } }),
    },
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof BY_NAME;

export const PRESETS: ReadonlyMap<string, Preset> = new Map(Object.entries(BY_NAME));
