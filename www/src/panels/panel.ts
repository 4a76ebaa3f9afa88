// What a panel is, and what they share.

import { html, type TemplateResult } from "lit";
import "../charts/chart";
import type { Plot } from "../charts/plot";
import { coreOf } from "../engine/core";
import type { Needs, Session, Trace } from "../figure/session";
import type { Fitting } from "../fitting/fitting";
import type { Solution } from "../generated/types";
import { type Figure, type FixedAxes, kindOf } from "../model/figure";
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
  /** Set while the figure has an observation. */
  fitting?: Fitting;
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

/** Stands in for a panel that means nothing in this medium. */
export function absentPanel(why: string): Panel {
  return { needs: () => ({}), render: () => html`<p class="absent">${why}</p>` };
}

export const NO_HEIGHTS = "A slab has no heights. Choose a model atmosphere.";

/** Each profile point's distance from the centre of the strongest line: x in a slab, and otherwise vacuum Å. */
export function offsetsOf(solution: Solution): number[] {
  const core = coreOf(solution);
  return (solution.frequencies ?? solution.wavelengths ?? []).map((at) => at - core);
}

/** Where each line lies: x in a slab, and otherwise vacuum Å. */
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

export function describeOffset(offset: number, figure: Figure): string {
  const [several, inAngstroms] = [isMultiplet(figure.problem), kindOf(figure.problem) !== "slab"];
  if (Math.abs(offset) < 1e-5) return several ? "the strongest line" : "line centre";
  const distance = `${offset > 0 ? "+" : ""}${formatNumber(offset)}${inAngstroms ? " Å" : ""}`;
  return several ? `${distance} from the strongest line` : inAngstroms ? distance : `x = ${formatNumber(offset)}`;
}

/** One trace for each curve, for panels that do not depend on the line of sight. */
export function onePerCurve(traces: Trace[]): Trace[] {
  return traces.filter((trace) => trace.ray === trace.solution.rays[0]);
}
