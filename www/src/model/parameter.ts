// What a control is: a key, its plain name and explanation, and the values it offers.

import type { ProblemInput } from "../generated/types";
import { withValue } from "./edit";
import { type Figure, type Kind, kindOf } from "./figure";
import { clamp, round } from "./numbers";
import { getPath, setPath } from "./paths";
import { effective, isMultiplet } from "./values";

/** The reach of a slider. The number box beside it takes anything within the engine's limits. */
export interface Slider {
  min: number;
  max: number;
  /** Left out: logarithmic. */
  step?: number;
  /** Gives a logarithmic slider a stop at 0, at its left end. */
  zero?: boolean;
  /** Beyond about this distance from 0 the steps grow, as on a stretched axis. */
  core?: number;
}

export type Value = number | string | boolean | undefined;

/** A parameter with neither `slider` nor `options` nor `automatic` is a switch. */
export interface Parameter {
  /** A key path of the problem, or one that starts with `view`, `sweep` or `study`. */
  key: string;
  name: string;
  /** `_` starts a subscript: `J_l`. */
  symbol?: string;
  unit?: string;
  help: string;
  slider?: Slider;
  options?: [value: Value, label: string][];
  /** A number box that may be left empty, for the engine to choose. */
  automatic?: boolean;
  /** The values of a switch's key when it is off and on, where those are not false and true. */
  states?: [off: string, on: string];
  /** The media that have the key. Left out: the two that are solved on grids, a slab and an atmosphere. */
  medium?: Kind | Kind[];
  /** A part of the problem that has to be there first. */
  within?: string;
  /** True where the key is for multiplets only, and false where they refuse it. */
  multiplet?: boolean;
  /** Whether the calculator should show it now. */
  matters?: (figure: Figure) => boolean;
  /** For keys outside the problem, which have no default in the engine. */
  fallback?: Value;
  /** What is different about it in this problem. */
  adapt?: (problem: ProblemInput) => Partial<Parameter> | undefined;
  read?: (figure: Figure) => Value;
  write?: (figure: Figure, value: Value) => Figure;
}

export interface Group {
  title: string;
  parameters: Parameter[];
  folded?: boolean;
}

export function inProblem(key: string): boolean {
  return !/^(view|sweep|study)\./.test(key);
}

export const IN_EVERY_MEDIUM: Pick<Parameter, "medium"> = { medium: ["slab", "atmosphere", "cloud"] };

export function inMedium({ medium = ["slab", "atmosphere"] }: Parameter, problem: ProblemInput): boolean {
  return [medium].flat().includes(kindOf(problem));
}

/** Whether this problem can have the key. */
export function fits(parameter: Parameter, problem: ProblemInput): boolean {
  const { multiplet, within } = parameter;
  if (within && !getPath(problem, within)) return false;
  return inMedium(parameter, problem) && (multiplet === undefined || multiplet === isMultiplet(problem));
}

export function read(parameter: Parameter, figure: Figure): Value {
  if (parameter.read) return parameter.read(figure);
  const value = inProblem(parameter.key) ? effective(figure.problem, parameter.key) : getPath(figure, parameter.key);
  if (parameter.states) return value === parameter.states[1];
  return (typeof value === "object" ? undefined : (value as Value)) ?? parameter.fallback;
}

export function write(parameter: Parameter, figure: Figure, value: Value): Figure {
  if (parameter.write) return parameter.write(figure, value);
  if (!inProblem(parameter.key)) return setPath(figure, parameter.key, value);
  return { ...figure, problem: withValue(figure.problem, parameter.key, parameter.states?.[Number(value)] ?? value) };
}

const STOPS_PER_DECADE = 25;

/** How a slider's values map to the positions of an `<input type="range">`. */
export interface Track {
  min: number;
  max: number;
  step: number;
  position(value: number): number;
  value(position: number): number;
}

export function trackOf({ min, max, step, zero, core }: Slider): Track {
  if (step && core) {
    const position = (value: number): number => Math.round((core / step) * Math.asinh(clamp(value, min, max) / core));
    const value = (stop: number): number => step * Math.round((core / step) * Math.sinh((stop * step) / core));
    return {
      min: position(min),
      max: position(max),
      step: 1,
      position,
      value: (stop) => clamp(round(value(stop), 9), min, max),
    };
  }
  if (step) return { min, max, step, position: (value) => clamp(value, min, max), value: (position) => position };
  const stop = (value: number): number => Math.round(STOPS_PER_DECADE * Math.log10(value));
  const [first, last] = [stop(min), stop(max)];
  const left = zero ? first - 1 : first;
  return {
    min: left,
    max: last,
    step: 1,
    position: (value) => (value > 0 ? clamp(stop(value), first, last) : left),
    value: (position) =>
      position < first ? 0 : position === last ? max : round(10 ** (position / STOPS_PER_DECADE), 2),
  };
}
