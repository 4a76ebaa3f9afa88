// Whether FAL-C's populations come from its stored tables, or are computed by the engine. The two differ.

import { lines } from "../generated/constants";
import type { LineName, ProblemInput } from "../generated/types";
import { atmosphereOf, type Figure, isAtmosphere, type PanelName } from "./figure";
import { setPath } from "./paths";
import { lineOf } from "./values";

export const TEMPERATURE_CHANGE = "medium.temperatureChange";
/** A line with no stored table, whose template is therefore FAL-C as a plain model. */
export const PLAIN_TEMPLATE: LineName = "h-alpha";

/** Whether the panel shows what only a computed atmosphere has. */
function needsComputed(name: PanelName, { view }: Figure): boolean {
  return name === "temperature" || name === "departure" || (name === "response-map" && view.quantity === "temperature");
}

/** Whether it is FAL-C, with a line that has a stored table. */
export function hasStoredTable(problem: ProblemInput): boolean {
  const line = lineOf(problem);
  return line !== undefined && lines[line].tabulated && !atmosphereOf(problem).table;
}

export function usesStoredTable(problem: ProblemInput): boolean {
  return hasStoredTable(problem) && !atmosphereOf(problem).temperatureChange;
}

/** Only the engine can tell whether a user's file is a plain model, so for most files this is false. */
export function isSurelyComputed(problem: ProblemInput): boolean {
  const { table, atom, temperatureChange } = atmosphereOf(problem);
  return table ? Boolean(atom ?? temperatureChange) : isAtmosphere(problem) && !usesStoredTable(problem);
}

export function withPopulations(figure: Figure, computed: boolean): Figure {
  return {
    ...figure,
    problem: setPath(figure.problem, TEMPERATURE_CHANGE, computed ? [] : undefined),
    panels: figure.panels.filter((name) => computed || !needsComputed(name, figure)),
  };
}

/** FAL-C is computed as soon as a panel needs that, so that the first move of a handle changes only the temperature. */
export function fittedToPanels(figure: Figure): Figure {
  const needed = figure.panels.some((name) => needsComputed(name, figure));
  return needed && usesStoredTable(figure.problem) ? withPopulations(figure, true) : figure;
}
