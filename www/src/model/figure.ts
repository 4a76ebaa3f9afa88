// A figure: a problem, the curves compared with it, and how it is shown. It holds inputs only, and never changes.

import type {
  Atmosphere,
  FitRequest,
  MapFunction,
  Medium,
  ProblemInput,
  ResponseQuantity,
  Sparse,
  StudyRequest,
} from "../generated/types";
import { getPath, leafPaths, setPath } from "./paths";

export const PANEL_NAMES = [
  "disc",
  "spectrograph-limb",
  "spectrograph-region",
  "atom",
  "temperature",
  "i",
  "q",
  "u",
  "v",
  "p",
  "residuals",
  "chi-square",
  "fit",
  "response",
  "response-map",
  "height",
  "contributions",
  "departure",
  "geometry",
  "ambiguities",
  "source",
  "polarized-source",
  "anisotropy",
  "alignment",
  "levels",
  "crossings",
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

export type Kind = Medium["kind"];

/** The key of a second cloud. */
export const FRONT = "medium.front";

/** The key of a field that changes with height. */
export const FIELD_NODES = "medium.fieldNodes";

export const STOKES = ["i", "q", "u", "v"] as const;

export type Stokes = (typeof STOKES)[number];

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
  /** The distance from line centre, x or Å, that depth plots, sweeps and the sketch are for. In a multiplet: from the strongest line. */
  at?: number;
  /** Where the level diagram is drawn: a share of the way through the depth grid. */
  depth?: number;
  /** The scattering angle of the redistribution panels, in degrees. */
  angle?: number;
  /** The redistribution function in those panels. */
  function?: MapFunction;
  /** The column in the atmosphere panel. */
  column?: string;
  /** Whether the departure panel, or a cloud's alignment, has every level of the atom, or only the line's. */
  allLevels?: boolean;
  /** Whether to estimate the error when idle, and draw it as a band. */
  errors?: boolean;
  /** The Stokes parameter in the response panels. */
  stokes?: Stokes;
  /** The key whose response is shown. */
  response?: string;
  /** The quantity whose response is mapped. */
  quantity?: ResponseQuantity;
  /** Where on the disc the line of sight falls: degrees anticlockwise from the top. Its μ says how far out. */
  place?: number;
  /** The axis of a polarizing filter before the disc: degrees anticlockwise from upright. Left out: no filter. */
  filter?: number;
}

export interface Sweep {
  key?: string;
  from?: number;
  to?: number;
  points?: number;
  log?: boolean;
}

/** How an observation is fitted: the keys of a fit's request. With no `free`, those that suit the medium are. */
export type FitSettings = Partial<Pick<FitRequest, "free" | "bounds" | "masks" | "noise" | "reading" | "search">> & {
  weights?: Partial<FitRequest["weights"]>;
  /** The two keys of the map of χ². */
  map?: { keys: [string, string] };
};

export type HiddenRange = [least: number, most: number, spacing?: "log"];

/** An observation that is made on the spot: a problem's profiles, with noise. */
export interface Simulation {
  problem?: ProblemInput;
  /** Its standard deviation, as a share of the peak of I. */
  noise?: number;
  /** A number, or a student's name. An exercise with none asks for it. */
  seed?: number | string;
  /** Makes it an exercise: keys whose true values are drawn from the seed, within these ranges. */
  hidden?: Record<string, HiddenRange>;
  /** The ends of evenly spaced points, in place of the problem's own: x, or Å, in air from 2000 Å on. */
  window?: [number, number];
  points?: number;
  /** The fingerprint of a lecturer's password. It takes part in every draw. */
  lock?: string;
  /** Offers the true values after a fit: true, or where there is a lock its password. */
  reveal?: boolean | string;
}

export interface Figure {
  problem: ProblemInput;
  /** Empty for the problem alone. */
  curves: Curve[];
  panels: PanelName[];
  view: View;
  sweep: Sweep;
  study: Partial<Omit<StudyRequest, "problem">>;
  /** The text of its file. */
  observation?: string;
  /** Stands in where there is no observation. */
  simulation?: Simulation;
  fit?: FitSettings;
}

export function isObserved({ observation, simulation }: Figure): boolean {
  return Boolean(observation ?? simulation);
}

/** The key paths of a problem's values. An atom, a pair of its levels and a change of temperature are one each. */
export function keysOf(problem: ProblemInput): string[] {
  const whole = /^medium\.(atom|temperatureChange|line(?=\.(lower|upper)))\b/;
  return [...new Set(leafPaths(problem).map((path) => path.match(whole)?.[0] ?? path))];
}

/** `base`, with every value of `changes` written into it. A table takes the place of a built-in model. */
export function merged(base: ProblemInput, changes: ProblemInput): ProblemInput {
  const beneath = getPath(changes, "medium.table") ? setPath(base, "medium.model", undefined) : base;
  // An empty `front` has no values to write, and yet adds a cloud.
  const fronted = setPath(beneath, FRONT, getPath(beneath, FRONT) ?? getPath(changes, FRONT));
  return keysOf(changes).reduce((problem, path) => setPath(problem, path, getPath(changes, path)), fronted);
}

export function curvesOf(figure: Figure): Curve[] {
  return figure.curves.length ? figure.curves : [{}];
}

export function kindOf(problem: ProblemInput): Kind {
  const kind = getPath(problem, "medium.kind");
  return kind === "atmosphere" || kind === "cloud" ? kind : "slab";
}

export function isAtmosphere(problem: ProblemInput): boolean {
  return kindOf(problem) === "atmosphere";
}

export function isCloud(problem: ProblemInput): boolean {
  return kindOf(problem) === "cloud";
}

/** A cloud has no far wings, so its axis is not stretched unasked. */
export function spacingOf({ view, problem }: Figure): NonNullable<View["axis"]> {
  return view.axis ?? (isCloud(problem) ? "linear" : "stretched");
}

/** The keys of a problem's atmosphere. Another medium has none. */
export function atmosphereOf(problem: ProblemInput): Sparse<Atmosphere> {
  return isAtmosphere(problem) ? (problem.medium as Sparse<Atmosphere>) : {};
}
