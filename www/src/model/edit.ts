// Changing one key of a problem, together with the keys that cannot stay as they were.

import { defaults } from "../generated/constants";
import type { ProblemInput } from "../generated/types";
import { type Curve, curvesOf, FIELD_NODES, type Figure, isCloud, type PanelName } from "./figure";
import { dotted, getPath, setPath } from "./paths";
import { effective, isMultiplet, transitionOf } from "./values";

/** The engine's limit. Taking it from `limits` would add all of those to every page's download. */
export const MAX_J = 4;

/** Keys that are removed when the first is set. */
const DISPLACES = new Map<string, string[]>([
  ["medium.field.hanle", ["medium.field.splitting"]],
  ["medium.field.splitting", ["medium.field.hanle"]],
  ["medium.field.gauss", [FIELD_NODES]],
  ["medium.table", ["medium.model"]],
  ["medium.line", ["output.wavelengths", "output.airWavelengths", "output.depthAt"]],
  ["output.wavelengths", ["output.airWavelengths"]],
  ["output.airWavelengths", ["output.wavelengths"]],
]);

/** Keys that only a single line can have, and only a multiplet. */
const OF_ONE_LINE = ["transition", "scattering.lowerLevel", "scattering.typeThree", "scattering.magnetic"];
const OF_MULTIPLET = ["scattering.interference", "scattering.lineMixing"];
/** Keys that only a cloud can have, and those that it refuses or has no use for. */
const OF_CLOUD = ["scattering.paschenBack", "output.ambiguities"];
const OF_GRIDS = [
  ...OF_ONE_LINE,
  "scattering.redistribution",
  "scattering.cutoff",
  "scattering.orders",
  "output.contributions",
  "output.table",
  "numerics",
];

function without(problem: ProblemInput, keys: string[]): ProblemInput {
  return keys.reduce((rest, key) => setPath(rest, key, undefined), problem);
}

/** Only the direction of the field means the same in every medium. */
function withMedium(problem: ProblemInput, kind: unknown): ProblemInput {
  const outputs = ["output.frequencies", "output.wavelengths", "output.airWavelengths", "output.depthAt"];
  const own = ["medium", "transition", "scattering.lowerLevel", "output.instrument", ...OF_MULTIPLET];
  const cleared = without(problem, [...own, ...outputs, ...(kind === "cloud" ? OF_GRIDS : OF_CLOUD)]);
  return ["medium.field.inclination", "medium.field.azimuth", "numerics.accuracy"].reduce(
    (rest, key) => setPath(rest, key, getPath(problem, key)),
    setPath(cleared, "medium.kind", kind),
  );
}

export function withValue(problem: ProblemInput, key: string, value: unknown): ProblemInput {
  if (key === "medium.kind") return value === effective(problem, key) ? problem : withMedium(problem, value);
  let next = key.startsWith("transition.") ? { ...problem, transition: transitionOf(problem) } : problem;
  const displaced = (value ?? undefined) === undefined ? [] : (DISPLACES.get(key) ?? []);
  next = without(next, displaced);
  const leavesAngles = key === "scattering.redistribution" && value !== "angle-dependent";
  if (leavesAngles && next.scattering?.magnetic === "hanle-angular-domains") {
    next = setPath(next, "scattering.magnetic", "hanle-domains");
  }
  next = setPath(next, key, value);
  // With no field, the engine lets a multiplet have a weak-field form.
  const refits = /^medium\.(line|table|fine|field)/.test(key);
  return refits ? without(next, isMultiplet(next) ? OF_ONE_LINE : OF_MULTIPLET) : next;
}

/** Sets one level's J, and moves the other to the nearest that a dipole transition allows. */
export function withJ(problem: ProblemInput, level: "lowerJ" | "upperJ", j: number): ProblemInput {
  const other = level === "lowerJ" ? "upperJ" : "lowerJ";
  const present = transitionOf(problem)[other] ?? j;
  const [nearest] = [j, j + 1, j - 1]
    .filter((partner) => partner >= 0 && partner <= MAX_J && partner + j > 0)
    .sort((a, b) => Math.abs(a - present) - Math.abs(b - present));
  return withValue(withValue(problem, `transition.${level}`, j), `transition.${other}`, nearest);
}

/** The problem with partial redistribution switched on or off. */
export function withPartialRedistribution(problem: ProblemInput, on: boolean): ProblemInput {
  return withValue(problem, "scattering.redistribution", on ? defaults.problem.scattering.redistribution : "complete");
}

/** A cloud is uniform and redistributes nothing, so it has none of the panels about those. */
export function cloudHas(panel: PanelName): boolean {
  return /^(.|residuals|chi-square|fit|response|geometry|ambiguities|alignment|centre-to-limb|hanle-diagram|sweep-.|convergence)$/.test(
    panel,
  );
}

/** A multiplet has no polarized lower level and no single dipole, and its convergence study would need too much memory. */
export function panelsFor(problem: ProblemInput, panels: PanelName[]): PanelName[] {
  if (isCloud(problem)) return panels.filter(cloudHas);
  const lacking = isMultiplet(problem) ? /^(ambiguities|alignment|levels|study|atom)/ : /^ambiguities/;
  return panels.filter((name) => !lacking.test(name));
}

/** A figure on another spectral axis, which leaves a zoom and a chosen frequency without meaning. */
export function onNewAxis(
  { view: { range: _range, at: _at, ...view }, ...figure }: Figure,
  key: string,
  value: unknown,
): Figure {
  // Levels that were set for one line are not the next one's.
  const problem = withValue(setPath(figure.problem, "transition", undefined), key, value);
  return {
    ...figure,
    view,
    problem,
    sweep: key === "medium.kind" || isMultiplet(problem) !== isMultiplet(figure.problem) ? {} : figure.sweep,
    panels: panelsFor(problem, figure.panels),
  };
}

export function problemOf(figure: Figure, curve: Curve): ProblemInput {
  return Object.entries(curve.set ?? {}).reduce(
    (problem, [key, value]) => withValue(problem, dotted(key), value),
    curve.problem ?? figure.problem,
  );
}

export function firstProblem(figure: Figure): ProblemInput {
  return problemOf(figure, figure.curves[0] ?? {});
}

/** One problem for each curve. */
export function problemsOf(figure: Figure): ProblemInput[] {
  return curvesOf(figure).map((curve) => problemOf(figure, curve));
}
