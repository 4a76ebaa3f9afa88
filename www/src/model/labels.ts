// Names for curves, from what differs between their problems.

import type { ProblemInput } from "../generated/types";
import { problemsOf } from "./edit";
import { curvesOf, type Figure } from "./figure";
import { formatNumber } from "./numbers";
import { parameterFor } from "./parameters";
import { getPath, leafPaths } from "./paths";
import { effective } from "./values";

const MOST_DIFFERENCES = 4;

export function withUnit(text: string, unit?: string): string {
  return text + (unit === undefined ? "" : unit === "°" ? unit : ` ${unit}`);
}

/** A symbol for plain text, which has no subscripts: `θ_B` becomes `θB`. */
export function plainSymbol(symbol: string): string {
  return symbol.replaceAll("_", "");
}

/** One setting in words: `Γ = 1`, `Hanle effect off`, `Angle-dependent`. */
export function describe(problem: ProblemInput, key: string): string {
  const value = effective(problem, key);
  if (key === "medium.table") return typeof value === "string" ? `own table (${value.length} characters)` : "FAL-C";
  const { name = key, symbol, unit, options } = parameterFor(key, problem) ?? {};
  const option = options?.find(([offered]) => offered === value)?.[1];
  if (typeof value === "boolean") return `${name} ${value ? "on" : "off"}`;
  if (typeof value === "number")
    return `${plainSymbol(symbol ?? name)} = ${option ?? withUnit(formatNumber(value, 4), unit)}`;
  if (option && /kind|line$/.test(key)) return option;
  return `${name}: ${option ?? (value === undefined ? "automatic" : JSON.stringify(value).slice(0, 30))}`;
}

/** The keys whose values, given or not, are not the same in all these problems. */
export function differingKeys(problems: ProblemInput[]): string[] {
  const differs = (key: string): boolean =>
    new Set(problems.map((problem) => JSON.stringify(effective(problem, key)))).size > 1;
  // A slab and an atmosphere differ in almost every key, and one word says it all.
  if (differs("medium.kind")) return ["medium.kind"];
  const keys = new Set(problems.flatMap((problem) => leafPaths(problem)));
  const lit = new Set(problems.map((problem) => getPath(problem, "medium.illumination") === undefined));
  const named = [...keys].filter((key) => key !== "medium.model" && differs(key));
  return lit.size > 1 ? ["medium.illumination", ...named] : named;
}

/** One label for each curve; empty for a lone curve that has none. */
export function labelsOf(figure: Figure): string[] {
  const problems = problemsOf(figure);
  const keys = problems.length > 1 ? differingKeys(problems) : [];
  return curvesOf(figure).map((curve, index) => {
    const problem = problems[index] as ProblemInput;
    const parts = keys.map((key) =>
      key === "medium.illumination"
        ? getPath(problem, key)
          ? "illuminated"
          : "not illuminated"
        : describe(problem, key),
    );
    const differences = parts.slice(0, MOST_DIFFERENCES).join(", ") + (parts.length > MOST_DIFFERENCES ? ", …" : "");
    return curve.label ?? (differences || (problems.length === 1 ? "" : curve.problem ? "Pinned" : "Current"));
  });
}
