// Every control: the physical ones, and here those for the numerics and the display.

import { defaults } from "../generated/constants";
import type { FormalSolver, Method, OpticalDepth, ProblemInput, ResponseQuantity } from "../generated/types";
import { FIELD_NODES, type Figure, type PanelName, STOKES, type Sweep, spacingOf, VIEW_ANGLE } from "./figure";
import { fits, type Group, IN_EVERY_MEDIUM, inMedium, type Parameter, type Slider } from "./parameter";
import { dotted, getPath, setPath } from "./paths";
import { PHYSICAL_GROUPS } from "./physical-parameters";
import { isMultiplet, strengthKey } from "./values";

const METHODS: Record<Method, string> = {
  auto: "Automatic",
  lambda: "Λ iteration",
  "core-wing": "Core-wing",
  "frequency-by-frequency": "Frequency by frequency",
  gmres: "GMRES",
  bicgstab: "BiCGSTAB",
  "crd-gmres": "CRD-GMRES",
};

export const FORMAL_SOLVERS: Record<FormalSolver, string> = {
  galerkin: "Galerkin",
  "delo-linear": "DELO-linear",
  delopar: "DELOPAR",
  "delo-parabolic": "DELO-parabolic",
};

export const OPTICAL_DEPTHS: Record<OpticalDepth, string> = {
  trapezoidal: "Trapezoidal",
  parabolic: "Backward parabolic",
  "forward-parabolic": "Forward parabolic",
  cubic: "Cubic",
  spline: "Spline",
  hermite: "Hermite",
  bezier: "Bézier",
};

export const MAX_SWEEP_POINTS = 101;
const SWEEP_POINTS = 21;

function sweepable(): Parameter[] {
  return PHYSICAL_GROUPS.flatMap((group) => group.parameters).filter(({ slider }) => slider);
}

/** The sweep, with what it leaves out taken from the slider of its key. */
export function completeSweep(sweep: Sweep, problem: ProblemInput): Required<Sweep> {
  const key = dotted(sweep.key ?? strengthKey(problem));
  const swept = sweepable().find((parameter) => parameter.key === key && inMedium(parameter, problem));
  const slider = swept?.slider ?? { min: 0, max: 1, step: 1 };
  const { from = slider.min, to = slider.max, points = SWEEP_POINTS } = sweep;
  return { key, from, to, points, log: (sweep.log ?? !slider.step) && from > 0 && to > 0 };
}

function shows(...prefixes: string[]): (figure: Figure) => boolean {
  return ({ panels }) => panels.some((name: PanelName) => prefixes.some((prefix) => name.startsWith(prefix)));
}

function sweepPart(part: keyof Sweep): Pick<Parameter, "key" | "medium" | "read" | "matters"> {
  return {
    ...IN_EVERY_MEDIUM,
    key: `sweep.${part}`,
    read: ({ sweep, problem }) => completeSweep(sweep, problem)[part],
    matters: shows("sweep"),
  };
}

/** The keys with a slider that this problem can have, as a menu. */
function numericKeys(problem: ProblemInput): Partial<Parameter> {
  const offered = sweepable().filter((parameter) => fits(parameter, problem) && !/\.line\./.test(parameter.key));
  return { options: offered.map(({ key, name }) => [key, name]) };
}

/** The key in the response panel: the chosen one while the problem can have it, or else the field's strength. */
export function respondingKey({ view, problem }: Figure): string {
  const { response = "" } = view;
  if (sweepable().some(({ key }) => key === response) ? parameterFor(response, problem) : response) return response;
  return getPath(problem, FIELD_NODES) ? `${FIELD_NODES}.0.gauss` : strengthKey(problem);
}

const MAPPED: Record<ResponseQuantity, string> = {
  gauss: "Field strength",
  inclination: "Field inclination",
  azimuth: "Field azimuth",
  velocity: "Velocity",
  temperature: "Temperature",
};

const SWEPT_KEY: Parameter = {
  ...sweepPart("key"),
  name: "Swept parameter",
  help: "The x axis of the sweep panels.",
  adapt: numericKeys,
  write: (figure, key) => ({ ...figure, sweep: { key: String(key) } }),
};

function studyOfAll(
  list: "opticalDepths" | "formalSolvers",
  all: object,
): Pick<Parameter, "key" | "read" | "write" | "matters"> {
  const key = `study.${list}`;
  return {
    key,
    read: ({ study }) => (study[list]?.length ?? 0) > 1,
    write: (figure, on) => setPath(figure, key, on ? Object.keys(all) : undefined),
    matters: shows("study"),
  };
}

const AT = { key: "view.at", fallback: 0, help: "For the disc, the sketches, depth plots and sweeps." };

/** In a multiplet the chosen frequency counts from one line, and has to reach the others. */
function fromStrongest(symbol: string, slider: Slider): Parameter["adapt"] {
  return (problem) =>
    isMultiplet(problem) ? { symbol, slider, help: `From the strongest line. ${AT.help}` } : undefined;
}

// biome-ignore format: one control to a row or two reads as a table
export const PANEL_PARAMETERS: Parameter[] = [
  { ...AT, name: "Chosen frequency", symbol: "x", medium: "slab", slider: { min: -10, max: 10, step: 0.1 },
    adapt: fromStrongest("x − x₀", { min: -40, max: 10, step: 0.1 }) },
  { ...AT, name: "Chosen wavelength", symbol: "λ − λ₀", unit: "Å", medium: "atmosphere", slider: { min: -2, max: 2, step: 0.002, core: 0.05 },
    adapt: fromStrongest("λ − λ₀", { min: -10, max: 40, step: 0.05 }) },
  { ...AT, name: "Chosen wavelength", symbol: "λ − λ₀", unit: "Å", medium: "cloud", slider: { min: -2, max: 2, step: 0.01 },
    help: "From the strongest component, at rest." },
  { key: "view.depth", name: "Depth of the level diagram", help: "From the top (0) to the bottom (1) of the depth grid.",
    fallback: 0, slider: { min: 0, max: 1, step: 0.01 }, matters: shows("levels") },
  { key: "view.allLevels", name: "Every level", help: "In the departure coefficients. Off: the line's two.",
    medium: "atmosphere", fallback: false, matters: shows("departure") },
  { key: "view.allLevels", name: "Every term", help: "In the alignment. Off: the line's two.",
    medium: "cloud", fallback: false, matters: shows("alignment") },
  { key: "view.angle", name: "Scattering angle", symbol: "Θ", unit: "°", help: "For the redistribution panels.",
    fallback: VIEW_ANGLE, slider: { min: 5, max: 175, step: 1 }, matters: shows("redistribution") },
  { key: "view.function", name: "Redistribution function", help: "Coherent in the atom's frame, or reshuffled by collisions.",
    fallback: "r-ii", options: [["r-ii", "Type II"], ["r-iii", "Type III"]], matters: shows("redistribution") },
  { key: "view.stokes", name: "Responding signal", help: "For the response panels.", ...IN_EVERY_MEDIUM,
    fallback: "q", options: STOKES.map((stokes) => [stokes, stokes.toUpperCase()]), matters: shows("response") },
  { key: "view.response", name: "Response to", help: "The key that changes.", ...IN_EVERY_MEDIUM,
    read: respondingKey, adapt: numericKeys, matters: ({ panels }) => panels.includes("response") },
  { key: "view.quantity", name: "Mapped response to", help: "What changes, at one height at a time.", medium: "atmosphere",
    fallback: "gauss", options: Object.entries(MAPPED), matters: shows("response-map") },
  SWEPT_KEY,
  { ...sweepPart("from"), name: "Sweep from", help: "Its first value.", automatic: true },
  { ...sweepPart("to"), name: "Sweep to", help: "Its last value.", automatic: true },
  { ...sweepPart("points"), name: "Sweep points", help: "Each is a solve.", slider: { min: 2, max: MAX_SWEEP_POINTS, step: 1 } },
  { key: "study.levels", name: "Doublings in the study", help: "From 10 cells. Its solver and scheme are those under Numerics.",
    fallback: defaults.study.levels, slider: { min: 2, max: 8, step: 1 }, matters: shows("study") },
  { ...studyOfAll("opticalDepths", OPTICAL_DEPTHS), name: "Study every scheme", help: "All seven ways to integrate the opacity." },
  { ...studyOfAll("formalSolvers", FORMAL_SOLVERS), name: "Study every formal solver", help: "The three DELO solvers, and Galerkin." },
];

// biome-ignore format: one control to a row or two reads as a table
export const GROUPS: Group[] = [
  ...PHYSICAL_GROUPS,
  { title: "Display", folded: true, parameters: [
    { key: "view.axis", name: "Spectral axis", help: "Stretched shows the core and the far wings together.",
      ...IN_EVERY_MEDIUM, read: spacingOf, options: [["stretched", "Stretched"], ["linear", "Linear"]] },
    { key: "view.intensity", name: "Intensity axis", help: "Logarithmic shows faint wings.",
      ...IN_EVERY_MEDIUM, fallback: "linear", options: [["linear", "Linear"], ["log", "Logarithmic"]] },
    { key: "view.wavelengths", name: "Wavelengths", help: "Observers quote air wavelengths above 2000 Å.",
      medium: ["atmosphere", "cloud"], fallback: "air", options: [["air", "In air"], ["vacuum", "In vacuum"]],
      write: ({ view: { range: _range, ...view }, ...figure }, value) =>
        ({ ...figure, view: { ...view, wavelengths: value === "air" ? "air" : "vacuum" } }) },
    { key: "output.positiveQ", name: "Positive Q", help: "The choice flips the signs of Q and U.",
      ...IN_EVERY_MEDIUM, options: [["limb", "Along the limb"], ["radial", "Radial"]] },
    { key: "view.errors", name: "Error band", help: "Estimated when idle, from solves on finer grids.", fallback: false },
  ] },
  { title: "Numerics", folded: true, parameters: [
    { key: "numerics.accuracy", name: "Accuracy", help: "Chooses every grid and tolerance left empty below.",
      options: [["draft", "Draft"], ["standard", "Standard"], ["fine", "Fine"]] },
    { key: "numerics.solver", name: "Iteration", help: "How light and scattering are made to agree.", options: Object.entries(METHODS) },
    { key: "numerics.formalSolver", name: "Formal solver", help: "How light is carried along a ray.",
      options: [[undefined, "Automatic"], ...Object.entries(FORMAL_SOLVERS)] },
    { key: "numerics.opticalDepth", name: "Optical depth scheme", help: "How the DELO solvers integrate the opacity.",
      options: [[undefined, "Automatic"], ...Object.entries(OPTICAL_DEPTHS)] },
    { key: "numerics.depths", name: "Depths", help: "Points from top to bottom.", automatic: true },
    { key: "numerics.frequencies", name: "Frequencies", help: "Points across both wings.", automatic: true },
    { key: "numerics.inclinations", name: "Inclinations", help: "Directions, in both hemispheres.", automatic: true },
    { key: "numerics.azimuths", name: "Azimuths", help: "Directions around the vertical.", automatic: true },
    { key: "numerics.legendreDegree", name: "Legendre degree", help: "Of the series in the scattering angle.", automatic: true },
    { key: "numerics.stoppingRule", name: "Stopping rule", help: "What the tolerance limits.",
      options: [["error", "Remaining error"], ["residual", "Residual"]] },
    { key: "numerics.tolerance", name: "Tolerance", help: "The iteration stops below this.", automatic: true },
    { key: "numerics.maxIterations", name: "Most iterations", help: "The iteration gives up after these.", ...IN_EVERY_MEDIUM, automatic: true },
  ] },
];

export const PARAMETERS: Parameter[] = [...GROUPS.flatMap((group) => group.parameters), ...PANEL_PARAMETERS];

/** Matches any text that names one of the controls in later-parameters.ts. */
export const LATER_KEY = /instrument|spectrograph|Nodes|-heights|globe|polarizer|filter/;

/** Adds controls to the ends of the groups with these titles, unless they are there. "Panels" is `PANEL_PARAMETERS`. */
export function addParameters(byTitle: Record<string, Parameter[]>): void {
  for (const { title, parameters } of [...GROUPS, { title: "Panels", parameters: PANEL_PARAMETERS }]) {
    const added = byTitle[title]?.filter((parameter) => !parameters.includes(parameter)) ?? [];
    parameters.push(...added);
    PARAMETERS.push(...added);
  }
}

function adapted(parameter: Parameter, problem: ProblemInput): Parameter {
  const changes = parameter.adapt?.(problem);
  return changes ? { ...parameter, ...changes } : parameter;
}

/** The control for a key, as it is in this problem. */
export function parameterFor(key: string, problem: ProblemInput): Parameter | undefined {
  const found = PARAMETERS.find((parameter) => parameter.key === dotted(key) && fits(parameter, problem));
  return found && adapted(found, problem);
}

/** The controls that have a bearing on this figure now. */
export function relevant(parameters: Parameter[], figure: Figure): Parameter[] {
  return parameters
    .filter((parameter) => fits(parameter, figure.problem) && (parameter.matters?.(figure) ?? true))
    .map((parameter) => adapted(parameter, figure.problem));
}
