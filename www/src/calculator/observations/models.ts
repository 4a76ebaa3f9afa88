// The models that an observation can be compared with, and the figure that shows the two together.

import { chosenLine } from "../../engine/atom-lines";
import { matched, observedStokes, suits, UNIT } from "../../fitting/matching";
import { lines } from "../../generated/constants";
import type { Inspection, LineName, Observation, ProblemInput } from "../../generated/types";
import { atmosphereOf, type Figure, isCloud, type PanelName } from "../../model/figure";
import { LINE_NAMES } from "../../model/line-menu";
import { boundsOf } from "../../model/numbers";
import { getPath, setPath } from "../../model/paths";
import { OPENING, PRESETS } from "../../model/presets";
import { effective, lineOf } from "../../model/values";

/** A line this far beyond the observed wavelengths, as a share of its own, still counts: air and vacuum differ by less. */
const REACH = 4e-4;
const OF_FIT: PanelName[] = ["residuals", "chi-square", "fit"];

export interface Model {
  name: string;
  problem: ProblemInput;
}

function inSun(line: LineName): Model {
  const { problem = {} } = PRESETS.get(line) ?? PRESETS.get("ca-i-4227") ?? {};
  return { name: `${LINE_NAMES[line]} in FAL-C`, problem: setPath(problem, "medium.line", line) };
}

export const MODELS: Model[] = [
  ...(Object.keys(LINE_NAMES) as LineName[]).map(inSun),
  { name: "He I 10830 in a cloud", problem: PRESETS.get("prominence")?.problem ?? {} },
  { name: "He I D3 in a cloud", problem: PRESETS.get("prominence-d3")?.problem ?? {} },
  { name: "A slab", problem: OPENING.problem },
];

/** In Å, and near enough to tell lines apart. Undefined for a slab, and for a table that keeps its line to itself. */
function wavelengthOf(problem: ProblemInput): number | undefined {
  if (isCloud(problem)) return effective(problem, "medium.line") === "he-i-d3" ? 5877 : 10833;
  const line = lineOf(problem);
  const own = chosenLine(atmosphereOf(problem))?.wavelength ?? getPath(problem, "medium.line.wavelength");
  return line ? lines[line].line.wavelength : typeof own === "number" ? own : undefined;
}

/** How far the problem's line is from the middle of the observation. Infinite if it lies outside. */
function missOf(problem: ProblemInput, observation: Observation): number {
  if (!suits(observation, problem)) return Number.POSITIVE_INFINITY;
  const [line, [low, high]] = [wavelengthOf(problem), boundsOf(observation.rays.flatMap(({ at }) => at))];
  if (line === undefined) return 0;
  return line > low * (1 - REACH) && line < high * (1 + REACH)
    ? Math.abs(line - (low + high) / 2)
    : Number.POSITIVE_INFINITY;
}

export function covers(observation: Observation, problem: ProblemInput): boolean {
  return Number.isFinite(missOf(problem, observation));
}

/** The model to switch to, if the present one's line was not observed and another's was. */
export function suggestedFor(observation: Observation, present: ProblemInput): Model | undefined {
  if (covers(observation, present)) return undefined;
  return MODELS.filter(({ problem }) => covers(observation, problem)).sort(
    (a, b) => missOf(a.problem, observation) - missOf(b.problem, observation),
  )[0];
}

export function withoutObservation({ observation: _text, simulation: _made, fit: _fit, ...figure }: Figure): Figure {
  return { ...figure, panels: figure.panels.filter((name) => !OF_FIT.includes(name)) };
}

/** Masks and noise were for the last observation. The free keys and their bounds stay, unless the model goes. */
export function observing(figure: Figure, { text, observation }: Inspection, model?: Model): Figure {
  const { range: _range, axes: _axes, ...view } = figure.view;
  const { free, bounds } = figure.fit ?? {};
  const bare = [UNIT, "output.instrument.scale"].reduce((rest, key) => setPath(rest, key, undefined), figure.problem);
  const problem = model?.problem ?? bare;
  const kept = model ? { curves: [], sweep: {}, view: { errors: view.errors } } : { view, fit: { free, bounds } };
  return {
    ...withoutObservation(figure),
    ...kept,
    problem: suits(observation, problem) ? matched(problem, observation) : problem,
    panels: [...observedStokes(observation), ...OF_FIT],
    observation: text,
  };
}
