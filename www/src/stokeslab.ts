// The library for browsers: `solve`, `fit`, `readObservation`, and the <stokes-lab> element.

import "./elements/stokes-lab";
import { type Answer, type RequestOptions, request } from "./engine/client";
import { canThread } from "./engine/loader";
import { Queue } from "./engine/queue";
import type { Input, Operation, Output } from "./engine/types";
import type { Figure } from "./model/figure";
import type {
  FileContents,
  Fit,
  FitInput,
  FitOptions,
  Inspection,
  ProblemInput,
  ReadOptions,
  Result,
  Solve,
} from "./public-types";

export { EngineError, ProblemError } from "./engine/errors";
export type { Curve, FitSettings, PanelName, Simulation, Sweep, View } from "./model/figure";
export type * from "./public-types";

/** Keeps the calls in order, even where one has to wait for the full engine and the next does not. */
const calls = new Queue();

async function call<Name extends Operation>(
  operation: Name,
  input: Input<Name>,
  { signal, onProgress }: RequestOptions<Name> = {},
): Promise<Answer<Output<Name>>> {
  // A copy, since the caller may change the input while it waits its turn.
  const copy = structuredClone(input);
  return calls.add(() => request(operation, copy, { signal, onProgress, full: canThread() }), signal);
}

/** Solves a problem in a worker. Rejects with a `ProblemError` that names the key, or with an `EngineError`. */
export const solve: Solve = async (problem, options) => {
  const { output, threads } = await call("solve", { problem }, options);
  return { ...output, threads };
};

/** Finds the values of the free keys that explain an observation. Rejects as `solve` does. */
export async function fit(input: FitInput, options?: FitOptions): Promise<Fit> {
  return (await call("fit", input, options)).output;
}

/** Reads an observation, with a guess and its reason for each thing that the file leaves open. */
export async function readObservation(file: FileContents, options?: ReadOptions): Promise<Inspection> {
  return (await call("inspectObservation", { ...options, file })).output;
}

/** The parts of a figure, each as the value itself or as JSON. */
type FigureProperties = { [Name in Exclude<keyof Figure, "panels" | "problem">]?: Figure[Name] | string };

/** A `<stokes-lab>` element. */
export interface StokesLabElement extends HTMLElement, FigureProperties {
  preset?: string;
  /** Give an `AnyProblemInput` as JSON. */
  problem?: ProblemInput | string;
  controls?: string[] | string;
  panels?: string[] | string;
  theme?: string;
  /** Whether nothing is solved until the reader presses Run. */
  manual?: boolean;
  /** The address of the calculator, for a link that opens the figure there. */
  calculator?: string;
  /** Undefined while there is none for the present settings. */
  readonly result: Result | undefined;
}

declare global {
  interface HTMLElementTagNameMap {
    "stokes-lab": StokesLabElement;
  }
  interface HTMLElementEventMap {
    solved: CustomEvent<Result>;
    fitted: CustomEvent<Fit>;
  }
}
