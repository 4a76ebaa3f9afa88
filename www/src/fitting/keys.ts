// The keys that a fit may change, and those that it changes unless it is told otherwise.

import type { BestSoFar, ProblemInput } from "../generated/types";
import { type Figure, type Kind, kindOf } from "../model/figure";
import { plainSymbol, withUnit } from "../model/labels";
import { formatNumber, round } from "../model/numbers";
import { inProblem, type Parameter } from "../model/parameter";
import { PARAMETERS, parameterFor, relevant } from "../model/parameters";
import { dotted } from "../model/paths";
import { numberAt } from "../model/values";
import { exerciseOf } from "./exercise/draws";

const FIELD = /^medium\.(front\.)?field(Nodes\.\d+)?\.(?!height)/;
const MOST_DECIMALS = 6;
const USUAL: Record<Kind, RegExp> = {
  slab: FIELD,
  atmosphere: /\.(macroturbulence|shift|strayLight|scale)$/,
  cloud: /\.(opticalDepth|dopplerWidth|velocity|damping)$/,
};

/** The controls with a slider that bear on the figure's problem now. */
export function freeable(figure: Figure): Parameter[] {
  return relevant(PARAMETERS, figure).filter(({ key, slider }) => slider && inProblem(key));
}

/** A key with no control is the engine's to judge. One whose control no longer applies stays out of the fit. */
function applicable(keys: string[], figure: Figure): string[] {
  const offered = freeable(figure);
  const isIn = (parameters: Parameter[], key: string): boolean => parameters.some((other) => other.key === key);
  return keys.map(dotted).filter((key) => isIn(offered, key) || !isIn(PARAMETERS, key));
}

export function freeKeys(figure: Figure): string[] {
  if (figure.fit?.free) return applicable(figure.fit.free, figure);
  const { hidden } = exerciseOf(figure) ?? {};
  if (hidden) return applicable(Object.keys(hidden), figure);
  const usual = USUAL[kindOf(figure.problem)];
  const keys = freeable(figure).map(({ key }) => key);
  return [...keys.filter((key) => FIELD.test(key)), ...keys.filter((key) => !FIELD.test(key) && usual.test(key))];
}

/** The two keys of the map of χ². One solve gives every azimuth of the field, so that is the first choice for x. */
export function mapKeys(figure: Figure): [string, string] | undefined {
  const free = [...freeKeys(figure), ...freeable(figure).map(({ key }) => key)];
  const chosen = applicable(figure.fit?.map?.keys ?? [], figure);
  const [x, y] = new Set([...chosen, ...free.filter((key) => key === "medium.field.azimuth"), ...free]);
  return x && y ? [x, y] : undefined;
}

export function describeKey(key: string, { problem }: Figure): Pick<Parameter, "name" | "unit"> & { symbol: string } {
  const { name = key, symbol = name, unit } = parameterFor(key, problem) ?? {};
  return { name, symbol: plainSymbol(symbol), unit };
}

/** The engine's sentence, with the names of the controls in place of their key paths. */
export function inWords(sentence: string, { problem }: Figure): string {
  return sentence.replace(/`([\w.]+)`/g, (path, key) => parameterFor(key, problem)?.name ?? path);
}

/** A fitted value, with no more digits than a control's box has use for. */
export function forControl(key: string, value: number, problem: ProblemInput): number {
  return round(parameterFor(key, problem)?.slider?.step ? Number(value.toFixed(4)) : value, 5);
}

/** Whether the figure's controls hold these values. */
export function isShown(values: BestSoFar["values"], { problem }: Figure): boolean {
  return Object.entries(values).every(
    ([key, value]) => numberAt(problem, key) === forControl(key, value ?? 0, problem),
  );
}

/** With a true minus sign, and none before a zero. */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(Math.max(decimals, 0)).replace(/^-([0.]*$)?/, (_, zero) => zero ?? "−");
}

/** `28.4 ± 1.2 G`: both to the error's second digit. */
export function measured(value: number, error?: number | null, unit?: string): string {
  if (!error || !Number.isFinite(error)) return withUnit(formatNumber(value, 4), unit);
  const decimals = 1 - Math.floor(Math.log10(error));
  const plain = decimals <= MOST_DECIMALS && Math.max(Math.abs(value), error) < 10 ** MOST_DECIMALS;
  return withUnit(
    plain
      ? `${fixed(value, decimals)} ± ${fixed(error, decimals)}`
      : `${formatNumber(value, 4)} ± ${formatNumber(error, 2)}`,
    unit,
  );
}
