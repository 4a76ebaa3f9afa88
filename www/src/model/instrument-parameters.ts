// The controls for what an instrument does to the light.

import type { IntensityUnit } from "../generated/types";
import { kindOf } from "./figure";
import { IN_EVERY_MEDIUM, type Parameter } from "./parameter";
import { getPath, setPath } from "./paths";

const RESOLUTION = "output.instrument.resolvingPower";

const UNITS: Record<IntensityUnit, string> = {
  model: "The model's own",
  continuum: "The continuum",
  "disc-centre": "Disc-centre continuum",
  peak: "The peak of I",
};

/** A slab's frequencies are in Doppler widths, and have no unit. */
function inSlab(help: string): Parameter["adapt"] {
  return (problem) =>
    kindOf(problem) === "slab" ? { unit: undefined, help: `${help} In Doppler widths.` } : undefined;
}

const [BLUR, SHIFT] = ["Unresolved motions, which blur the profiles.", "Moves the profiles along their axis."];

// biome-ignore format: one control to a row or two reads as a table
export const INSTRUMENT: Parameter[] = [
  { key: "spectrograph", name: "Spectrograph", help: "Smooths I, Q, U and V before they are divided.", medium: ["atmosphere", "cloud"],
    read: ({ problem }) => getPath(problem, RESOLUTION) !== undefined,
    write: (figure, on) => setPath(figure, `problem.${RESOLUTION}`, on ? 1e5 : undefined) },
  { key: RESOLUTION, name: "Resolving power", symbol: "R", help: "The wavelength, over the width of a Gaussian at half height.",
    medium: ["atmosphere", "cloud"], within: RESOLUTION, slider: { min: 1e3, max: 1e6 } },
  { key: "output.instrument.macroturbulence", name: "Macroturbulence", symbol: "v_mac", unit: "km/s", help: BLUR,
    ...IN_EVERY_MEDIUM, slider: { min: 0, max: 10, step: 0.1 }, adapt: inSlab(BLUR) },
  { key: "output.instrument.strayLight", name: "Stray light", symbol: "s", help: "The share of I that is unpolarized continuum.",
    ...IN_EVERY_MEDIUM, slider: { min: 0, max: 0.3, step: 0.002 } },
  { key: "output.instrument.shift", name: "Shift", symbol: "Δ", unit: "Å", help: SHIFT,
    ...IN_EVERY_MEDIUM, slider: { min: -0.5, max: 0.5, step: 0.002 }, adapt: inSlab(SHIFT) },
  { key: "output.instrument.unit", name: "Unit of intensity", help: "What I, Q, U and V are divided by.",
    ...IN_EVERY_MEDIUM, options: Object.entries(UNITS) },
  { key: "output.instrument.scale", name: "Scale", help: "A last factor on all four.",
    ...IN_EVERY_MEDIUM, slider: { min: 0.5, max: 1.5, step: 0.005 } },
];
