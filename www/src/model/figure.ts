// A figure: a problem, the curves compared with it, and how it is shown. It holds inputs only, and never changes.

import type { MapFunction, ProblemInput, StudyRequest } from "../generated/types";
import { getPath, isObject, leafPaths, setPath } from "./paths";

export const PANEL_NAMES = [
  "i",
  "q",
  "u",
  "v",
  "p",
  "height",
  "geometry",
  "source",
  "polarized-source",
  "anisotropy",
  "alignment",
  "levels",
  "atmosphere",
  "redistribution",
  "redistribution-cuts",
  "centre-to-limb",
  "hanle-diagram",
  "sweep-i",
  "sweep-q",
  "sweep-u",
  "sweep-v",
  "sweep-p",
  "convergence",
  "study-i",
  "study-q",
  "study-u",
  "study-v",
  "study-tau",
  "study-scale",
  "study-profile-i",
  "study-profile-q",
  "study-profile-u",
  "study-profile-v",
] as const;

export type PanelName = (typeof PANEL_NAMES)[number];

export const MAX_CURVES = 12;
/** The scattering angle of a view that names none. */
export const VIEW_ANGLE = 90;

/** One curve of a comparison. With neither `problem` nor `set`, it is the figure's own problem. */
export interface Curve {
  /** Left out: what differs from the other curves. */
  label?: string;
  /** A problem of its own, which the controls leave alone. */
  problem?: ProblemInput;
  /** Values by key path, laid over the problem. `null` removes a key. */
  set?: Record<string, unknown>;
}

/** The ends of a panel's axes, in the units of their labels. */
export interface FixedAxes {
  x?: [number, number];
  y?: [number, number];
}

export interface View {
  /** The spacing of the profiles' x axis. */
  axis?: "stretched" | "linear";
  /** The part of that axis that is shown. */
  range?: [number, number];
  /** Axes that no curve moves, by panel. */
  axes?: Partial<Record<PanelName, FixedAxes>>;
  intensity?: "linear" | "log";
  wavelengths?: "air" | "vacuum";
  /** The distance from line centre, x or Å, that depth plots, sweeps and the sketch are for. */
  at?: number;
  /** Where the level diagram is drawn: a share of the way through the depth grid. */
  depth?: number;
  /** The scattering angle of the redistribution panels, in degrees. */
  angle?: number;
  /** The redistribution function in those panels. */
  function?: MapFunction;
  /** The column in the atmosphere panel. */
  column?: string;
  /** Whether to estimate the error when idle, and draw it as a band. */
  errors?: boolean;
}

export interface Sweep {
  key?: string;
  from?: number;
  to?: number;
  points?: number;
  log?: boolean;
}

export interface Figure {
  problem: ProblemInput;
  /** Empty for the problem alone. */
  curves: Curve[];
  panels: PanelName[];
  view: View;
  sweep: Sweep;
  study: Partial<Omit<StudyRequest, "problem">>;
}

/** `base`, with every value of `changes` written into it. */
export function merged(base: ProblemInput, changes: ProblemInput): ProblemInput {
  const paths = leafPaths(changes);
  return paths.reduce((problem, path) => setPath(problem, path, getPath(changes, path)), base);
}

export function curvesOf(figure: Figure): Curve[] {
  return figure.curves.length ? figure.curves : [{}];
}

export function isAtmosphere(problem: ProblemInput): boolean {
  return isObject(problem.medium) && problem.medium.kind === "atmosphere";
}
