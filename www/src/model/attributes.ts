// A figure as named strings: the attributes of <stokes-lab>, which are also the fields of a link.

import {
  type Curve,
  type Figure,
  type FitSettings,
  MAX_CURVES,
  merged,
  PANEL_NAMES,
  type PanelName,
  type Simulation,
  STOKES,
  type Sweep,
  type View,
} from "./figure";
import type { Slider } from "./parameter";
import { MAX_SWEEP_POINTS, PARAMETERS } from "./parameters";
import { dotted, isObject } from "./paths";
import { fittedToPanels } from "./populations";
import { OPENING, PRESETS } from "./presets";
import { readNumber } from "./typed-number";

export const JSON_ATTRIBUTES = ["problem", "curves", "view", "sweep", "study", "simulation", "fit"] as const;
export const FIGURE_ATTRIBUTES = ["preset", "panels", "observation", ...JSON_ATTRIBUTES] as const;
/** Those that a link may hold. */
export const LINK_ATTRIBUTES: readonly string[] = [...FIGURE_ATTRIBUTES, "controls", "theme", "manual"];

/** Each is text, or for the JSON ones the value itself. */
export type Attributes = Partial<Record<(typeof FIGURE_ATTRIBUTES)[number], unknown>>;

type Check = (value: unknown) => boolean;

/** Enough for a model atom in a pinned curve. */
const MAX_NESTING = 10;
/** Of a simulation's window. */
export const MAX_POINTS = 1000;
const isText: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => Number.isFinite(value);
const isSwitch: Check = (value) => typeof value === "boolean";
const oneOf =
  (...values: unknown[]): Check =>
  (value) =>
    values.includes(value);
const between =
  (low: number, high: number): Check =>
  (value) =>
    isNumber(value) && Number(value) >= low && Number(value) <= high;
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const isRange: Check = (value) =>
  Array.isArray(value) && value.length === 2 && value.every(isNumber) && value[0] < value[1];
const isKey: Check = (value) => typeof value === "string" && value.split(/[.[]/).length <= MAX_NESTING;

const CURVE: Record<keyof Curve, Check> = {
  label: isText,
  problem: isObject,
  set: (value) => isObject(value) && Object.keys(value).every(isKey),
};
const SWEEP: Record<keyof Sweep, Check> = {
  key: isKey,
  from: isNumber,
  to: isNumber,
  points: between(2, MAX_SWEEP_POINTS),
  log: isSwitch,
};
const isAxes: Check = (value) =>
  isObject(value) && Object.entries(value).every(([axis, ends]) => oneOf("x", "y")(axis) && isRange(ends));
const VIEW: Record<keyof View, Check> = {
  axis: oneOf("stretched", "linear"),
  range: isRange,
  axes: (value) =>
    isObject(value) && Object.entries(value).every(([panel, axes]) => oneOf(...PANEL_NAMES)(panel) && isAxes(axes)),
  intensity: oneOf("linear", "log"),
  wavelengths: oneOf("air", "vacuum"),
  at: isNumber,
  depth: between(0, 1),
  angle: isNumber,
  function: oneOf("r-ii", "r-iii"),
  column: isText,
  allLevels: isSwitch,
  errors: isSwitch,
  stokes: oneOf(...STOKES),
  response: isKey,
  quantity: isText,
  place: isNumber,
  filter: isNumber,
};
const STUDY: Record<keyof Figure["study"], Check> = {
  levels: isNumber,
  formalSolvers: Array.isArray,
  opticalDepths: Array.isArray,
  top: isNumber,
};

const SIMULATION: Record<keyof Simulation, Check> = {
  problem: isObject,
  noise: between(1e-9, 1),
  seed: (value) => isNumber(value) || isText(value),
  // Its ranges are judged on demand: see fitting/exercise/faults.ts.
  hidden: isObject,
  window: isRange,
  points: between(2, MAX_POINTS),
  lock: isText,
  reveal: (value) => isSwitch(value) || isText(value),
};
const FIT: Record<keyof FitSettings, Check> = {
  free: listOf(isKey),
  bounds: (value) => isObject(value) && Object.values(value).every(isRange),
  masks: listOf(isRange),
  noise: (value) => isObject(value) && isRange(value.window ?? [0, 1]),
  weights: isObject,
  reading: isObject,
  search: isText,
  map: (value) => isObject(value) && listOf(isKey)(value.keys),
};

export function quoted(text: unknown): string {
  return `“${String(text).slice(0, 60)}”`;
}

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 && Object.values(value).every((inner) => isShallow(inner, levels - 1));
}

function json(source: unknown): unknown {
  let value: unknown;
  try {
    value = typeof source === "string" ? JSON.parse(source) : source;
  } catch {
    throw new Error("it is not valid JSON");
  }
  if (!isShallow(value, MAX_NESTING)) throw new Error("it is nested too deeply");
  return value;
}

function object<Shape>(value: unknown, checks?: Record<keyof Shape, Check>): Shape {
  if (!isObject(value)) throw new Error("it should be a JSON object");
  for (const [key, entry] of Object.entries(checks ? value : {})) {
    if (!Object.hasOwn(checks ?? {}, key)) throw new Error(`it has an unknown key, ${quoted(key)}`);
    if (!checks?.[key as keyof Shape](entry))
      throw new Error(`${quoted(key)} cannot be ${quoted(JSON.stringify(entry))}`);
  }
  return value as Shape;
}

function words(source: unknown): string[] {
  const list = Array.isArray(source) ? source.map(String) : String(source).split(/\s+/);
  return [...new Set(list.filter(Boolean))];
}

function curves(value: unknown): Curve[] {
  if (!Array.isArray(value) || value.length > MAX_CURVES)
    throw new Error(`it should be a list of at most ${MAX_CURVES} curves`);
  return value.map((curve) => object<Curve>(curve, CURVE));
}

function panels(source: unknown): PanelName[] {
  const names = words(source);
  const unknown = names.find((name) => !PANEL_NAMES.includes(name as PanelName));
  if (unknown) throw new Error(`there is no panel ${quoted(unknown)}; choose from ${PANEL_NAMES.join(", ")}`);
  return names as PanelName[];
}

/**
 * Reads a figure. An attribute that makes no sense is left out, with a complaint.
 * The problem's own keys are the engine's to judge. `mostPanels` limits those that a preset brings.
 */
export function readFigure(attributes: Attributes, mostPanels?: number): { figure: Figure; complaints: string[] } {
  const complaints: string[] = [];
  function field<Value>(name: keyof Attributes, parse: (source: unknown) => Value): Value | undefined {
    try {
      return (attributes[name] ?? undefined) === undefined ? undefined : parse(attributes[name]);
    } catch (error) {
      complaints.push(`“${name}” was ignored: ${(error as Error).message}.`);
      return undefined;
    }
  }
  const preset = field("preset", (name) => {
    if (PRESETS.has(String(name))) return PRESETS.get(String(name));
    throw new Error(`there is no preset ${quoted(name)}; choose from ${[...PRESETS.keys()].join(", ")}`);
  });
  const own = field("problem", (source) => object<Figure["problem"]>(json(source)));
  const figure: Figure = {
    problem: preset ? merged(preset.problem, own ?? {}) : (own ?? OPENING.problem),
    curves: field("curves", (source) => curves(json(source))) ?? [],
    panels: field("panels", panels) ?? (preset ?? OPENING).panels.slice(0, mostPanels),
    view: field("view", (source) => object<View>(json(source), VIEW)) ?? {},
    sweep: field("sweep", (source) => object<Sweep>(json(source), SWEEP)) ?? {},
    study: field("study", (source) => object<Figure["study"]>(json(source), STUDY)) ?? {},
    observation: field("observation", String) || undefined,
    simulation: field("simulation", (source) => object<Simulation>(json(source), SIMULATION)) ?? preset?.simulation,
    fit: field("fit", (source) => object<FitSettings>(json(source), FIT)),
  };
  const fitted = fittedToPanels(figure);
  // The controls must not move the truth, so an exercise keeps the problem that it started from.
  if (fitted.simulation?.hidden) fitted.simulation = { problem: fitted.problem, ...fitted.simulation };
  return { figure: fitted, complaints };
}

/** The attributes that `readFigure` turns back into this figure. */
export function writeFigure({ problem, panels, observation, ...rest }: Figure): Record<string, string> {
  const filled = Object.entries(rest).filter(([, value]) => Object.keys(value ?? {}).length > 0);
  return {
    problem: JSON.stringify(problem),
    panels: panels.join(" "),
    ...Object.fromEntries(filled.map(([name, value]) => [name, JSON.stringify(value)])),
    ...(observation && { observation }),
  };
}

export interface ControlChoice {
  key: string;
  reach?: Slider;
}

/** Reads `controls`: key paths, each with an optional reach and step for its slider, as in `medium.thickness:1:1e6`. */
export function readControls(source: unknown): { controls: ControlChoice[]; complaints: string[] } {
  const controls: ControlChoice[] = [];
  const complaints: string[] = [];
  for (const word of words(source ?? "").slice(0, PARAMETERS.length)) {
    const [path = "", ...ends] = word.split(":");
    const parameter = PARAMETERS.find(({ key }) => key === dotted(path));
    const readings = ends.map((end) => readNumber(end, "."));
    const [min = Number.NaN, max = Number.NaN, step] = readings.map(({ value = Number.NaN }) => value);
    const reachable = parameter?.slider && min < max && (step ?? parameter.slider.step ?? min) > 0;
    if (!parameter) complaints.push(`There is no control for ${quoted(path)}.`);
    else if (ends.length && !reachable) {
      const reasons = readings.flatMap(({ complaint }) => complaint ?? []);
      complaints.push([`The control ${quoted(word)} cannot have that range.`, ...reasons].join(" "));
    } else controls.push({ key: parameter.key, reach: ends.length ? { min, max, ...(step && { step }) } : undefined });
  }
  return { controls, complaints };
}
