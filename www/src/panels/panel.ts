// What a panel is, and what they share.

import { html, type TemplateResult } from "lit";
import "../charts/chart";
import type { Axis, Plot } from "../charts/plot";
import { coreOf } from "../engine/core";
import type { Needs, Session, Trace } from "../figure/session";
import type { Profiles, Solution } from "../generated/types";
import { type Figure, type FixedAxes, isAtmosphere } from "../model/figure";
import { formatNumber, interpolate } from "../model/numbers";
import { isMultiplet } from "../model/values";

/** How a change came about. Changes in a row from one `source` are one step to undo. */
export interface Gesture {
  source: string;
  dragging?: boolean;
}

/** Changes from one source that follow each other this closely, as from a held key, are one gesture. */
export const SAME_GESTURE_MS = 600;

export interface Context {
  figure: Figure;
  session: Session;
  /** Those that can share axes with the first. */
  traces: Trace[];
  edit(figure: Figure, gesture: Gesture): void;
  redraw(): void;
  /** A chart of the plot, on the axes that the author has fixed for this panel. */
  chart(plot: Plot): TemplateResult;
}

export interface Panel {
  needs(figure: Figure): Needs;
  render(context: Context): TemplateResult;
}

export function chart(plot: Plot, { x = plot.x.fixed, y = plot.y.fixed }: FixedAxes = {}): TemplateResult {
  const fixed: Plot = { ...plot, x: { ...plot.x, fixed: x }, y: { ...plot.y, fixed: y } };
  return html`<stokes-chart .plot=${fixed}></stokes-chart>`;
}

export const NO_HEIGHTS = "A slab has no heights. Choose a model atmosphere.";

export type Quantity = "i" | "q" | "u" | "v" | "p";

export const QUANTITIES: Record<Quantity, { symbol: string; title: string }> = {
  i: { symbol: "I", title: "Intensity" },
  q: { symbol: "Q/I", title: "Linear polarization" },
  u: { symbol: "U/I", title: "Linear, at 45°" },
  v: { symbol: "V/I", title: "Circular polarization" },
  p: { symbol: "√(Q² + U²)/I", title: "Linear degree" },
};

/** The unit is that of the `rays` on show, which may be the last problem's while the next is on its way. */
export function quantityAxis(quantity: Quantity, figure: Figure, [ray]: Profiles[] = []): Axis {
  // The included values keep rounding noise from filling a panel.
  if (quantity !== "i") return { label: `${QUANTITIES[quantity].symbol} (%)`, including: [-1e-6, 1e-6] };
  const physical = ray ? ray.formationHeight !== undefined : isAtmosphere(figure.problem);
  const label = physical ? "I (erg s⁻¹ cm⁻² Hz⁻¹ sr⁻¹)" : "I";
  return { label, spacing: figure.view.intensity, including: [0] };
}

/** The y axis for a signal on these rays, and why it is zero if symmetry makes it so on all of them. */
export function signalAxis(quantity: Quantity, figure: Figure, rays: Profiles[]): Pick<Plot, "y" | "note"> {
  const reasons = rays.map(({ vanishing }) => vanishing?.find(({ stokes }) => stokes === quantity)?.reason);
  const note = reasons.every(Boolean) ? reasons.at(-1) : undefined;
  // The flat line goes low, to leave room for the note.
  return { note, y: { ...quantityAxis(quantity, figure, rays), ...(note && { placeholder: [-0.4, 1] }) } };
}

/** The intensity, or a polarization as a percentage of it. */
export function valuesOf(ray: Profiles, quantity: Quantity): number[] {
  if (quantity === "i") return ray.i;
  const signal = quantity === "p" ? ray.q.map((q, index) => Math.hypot(q, ray.u[index] ?? 0)) : ray[quantity];
  return ray.i.map((intensity, index) => (intensity > 0 ? (100 * (signal[index] ?? 0)) / intensity : 0));
}

/** Each profile point's distance from the centre of the strongest line: x in a slab, vacuum Å in an atmosphere. */
export function offsetsOf(solution: Solution): number[] {
  const core = coreOf(solution);
  return (solution.frequencies ?? solution.wavelengths ?? []).map((at) => at - core);
}

/** Where each line lies: x in a slab, vacuum Å in an atmosphere. */
export function centresOf(solution: Solution): number[] {
  return solution.multiplet?.lines.map(({ centre }) => centre) ?? [coreOf(solution)];
}

/** Where each line lies on an axis that has the profile's points at `positions`. */
export function placesOf(solution: Solution, positions: number[]): number[] {
  const { wavelengths } = solution;
  // A line beyond the points is shifted as the first of them is.
  const shifted = (centre: number): number => centre + (positions[0] ?? 0) - (wavelengths?.[0] ?? 0);
  return centresOf(solution).map((centre) =>
    wavelengths ? (interpolate(wavelengths, positions, centre) ?? shifted(centre)) : centre,
  );
}

/** A trace's value at the figure's chosen frequency. */
export function chosenValue({ solution, ray }: Trace, quantity: Quantity, figure: Figure): number | undefined {
  return interpolate(offsetsOf(solution), valuesOf(ray, quantity), figure.view.at ?? 0);
}

export function describeOffset(offset: number, figure: Figure): string {
  const [several, inAtmosphere] = [isMultiplet(figure.problem), isAtmosphere(figure.problem)];
  if (Math.abs(offset) < 1e-5) return several ? "the strongest line" : "line centre";
  const distance = `${offset > 0 ? "+" : ""}${formatNumber(offset)}${inAtmosphere ? " Å" : ""}`;
  return several ? `${distance} from the strongest line` : inAtmosphere ? distance : `x = ${formatNumber(offset)}`;
}

/** One trace for each curve, for panels that do not depend on the line of sight. */
export function onePerCurve(traces: Trace[]): Trace[] {
  return traces.filter((trace) => trace.ray === trace.solution.rays[0]);
}
