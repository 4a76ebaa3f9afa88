// The library for browsers: `solve`, and the <stokes-lab> element.

import "./panels/atmospheres/at-once";
import "./elements/stokes-lab";
import { request } from "./engine/client";
import { canThread } from "./engine/loader";
import { Queue } from "./engine/queue";
import type { Result, SolveOptions } from "./engine/types";
import type { ProblemInput } from "./generated/types";
import type { Figure } from "./model/figure";

export { EngineError, ProblemError } from "./engine/errors";
export type { Result, SolveOptions } from "./engine/types";
export type * from "./generated/types";
export type { Curve, PanelName, Sweep, View } from "./model/figure";

/** Keeps the calls in order, even where one has to wait for the full engine and the next does not. */
const calls = new Queue();

/** Solves a problem in a worker. Rejects with a `ProblemError` that names the key, or with an `EngineError`. */
export async function solve(problem: ProblemInput, { signal, onProgress }: SolveOptions = {}): Promise<Result> {
  // A copy, since the caller may change the problem while it waits its turn.
  const input = { problem: structuredClone(problem) };
  const call = () => request("solve", input, { signal, onProgress, full: canThread() });
  const { output, threads } = await calls.add(call, signal);
  return { ...output, threads };
}

/** The parts of a figure, each as the value itself or as JSON. */
type FigureProperties = { [Name in Exclude<keyof Figure, "panels">]?: Figure[Name] | string };

/** A `<stokes-lab>` element. */
export interface StokesLabElement extends HTMLElement, FigureProperties {
  preset?: string;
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
  }
}
