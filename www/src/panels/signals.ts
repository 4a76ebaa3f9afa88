// The quantities that are plotted: the intensity, and the polarizations as shares of it.

import type { Axis, Plot } from "../charts/plot";
import type { Trace } from "../figure/session";
import type { IntensityUnit, ProblemInput, Profiles } from "../generated/types";
import { type Figure, kindOf } from "../model/figure";
import { boundsOf, interpolate } from "../model/numbers";
import { effective } from "../model/values";
import { offsetsOf } from "./panel";

export type Quantity = "i" | "q" | "u" | "v" | "p";

/** One ray's profiles, and the problem and the solution that they are of. */
export type Light = Pick<Trace, "problem" | "solution" | "ray">;

export const QUANTITIES: Record<Quantity, { symbol: string; title: string }> = {
  i: { symbol: "I", title: "Intensity" },
  q: { symbol: "Q/I", title: "Linear polarization" },
  u: { symbol: "U/I", title: "Linear, at 45°" },
  v: { symbol: "V/I", title: "Circular polarization" },
  p: { symbol: "√(Q² + U²)/I", title: "Linear degree" },
};

const INTENSITIES = { slab: "I", atmosphere: "I (erg s⁻¹ cm⁻² Hz⁻¹ sr⁻¹)", cloud: "I (disc centre = 1)" };

/** What an instrument's unit sets to 1, or to its scale. */
const REFERENCES: Partial<Record<IntensityUnit, string>> = {
  continuum: "continuum",
  "disc-centre": "disc centre",
  peak: "peak",
};

function intensityLabel(problem: ProblemInput): string {
  const reference = REFERENCES[effective(problem, "output.instrument.unit") as IntensityUnit];
  const scaled = effective(problem, "output.instrument.scale") !== 1;
  return reference
    ? `I (${reference} = ${scaled ? "scale" : 1})`
    : INTENSITIES[kindOf(problem)] + (scaled ? " × scale" : "");
}

/** A polarization's name, as it is for a cloud. */
export function overPeak(name: string): string {
  return name.replace("/I", "/Imax");
}

/** The unit is that of the light on show, which may be the last problem's while the next is on its way. */
export function quantityAxis(quantity: Quantity, figure: Figure, [light]: Light[] = []): Axis {
  const { problem } = light ?? figure;
  if (quantity === "i") return { label: intensityLabel(problem), spacing: figure.view.intensity, including: [0] };
  const label = `${QUANTITIES[quantity].symbol} (%)`;
  // The included values keep rounding noise from filling a panel.
  return { label: kindOf(problem) === "cloud" ? overPeak(label) : label, including: [-1e-6, 1e-6] };
}

/** The y axis for a signal of these rays, and why it is zero if symmetry makes it so on all of them. */
export function signalAxis(quantity: Quantity, figure: Figure, lights: Light[]): Pick<Plot, "y" | "note"> {
  const reasons = lights.map(({ ray }) => ray.vanishing?.find(({ stokes }) => stokes === quantity)?.reason);
  const note = reasons.every(Boolean) ? reasons.at(-1) : undefined;
  // The flat line goes low, to leave room for the note.
  return { note, y: { ...quantityAxis(quantity, figure, lights), ...(note && { placeholder: [-0.4, 1] }) } };
}

/** The intensity, or a polarization as a percentage of it, or of `peak`. */
export function valuesOf(ray: Profiles, quantity: Quantity, peak?: number): number[] {
  if (quantity === "i") return ray.i;
  const signal = quantity === "p" ? ray.q.map((q, index) => Math.hypot(q, ray.u[index] ?? 0)) : ray[quantity];
  return ray.i.map((own, index) => ((peak ?? own) > 0 ? (100 * (signal[index] ?? 0)) / (peak ?? own) : 0));
}

/** What a chart shows. A cloud's polarization is over the peak of I, since off the limb its wings are dark. */
export function plotted({ solution, ray }: Light, quantity: Quantity): number[] {
  return valuesOf(ray, quantity, solution.cloud && boundsOf(ray.i)[1]);
}

/** The one of a profile's `values` that is at the figure's chosen frequency. */
export function atChosen({ solution }: Light, values: number[], { view }: Figure): number | undefined {
  return interpolate(offsetsOf(solution), values, view.at ?? 0);
}

/** The polarized part of the light, as the observer sees it. */
export interface Ellipse {
  percent: number;
  /** Of that, the linear part. */
  linear: number;
  /** Of its long axis, in radians anticlockwise from the limb. */
  turn: number;
  /** The angle whose tangent is the short axis over the long one. Positive is clockwise. */
  roundness: number;
}

/** At the figure's chosen frequency. */
export function ellipseOf(light: Light, figure: Figure): Ellipse | undefined {
  const sign = effective(light.problem, "output.positiveQ") === "radial" ? -1 : 1;
  const [q, u, v] = (["q", "u", "v"] as const).map((stokes) => atChosen(light, valuesOf(light.ray, stokes), figure));
  if (q === undefined || u === undefined || v === undefined) return undefined;
  const [linear, turn] = [Math.hypot(q, u), Math.atan2(sign * u, sign * q) / 2];
  return { percent: Math.hypot(linear, v), linear, turn, roundness: Math.atan2(v, linear) / 2 };
}
