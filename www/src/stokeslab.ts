// The library for browsers: `solve`, and the <stokes-lab> element.

import "./elements/stokes-lab";
import { request } from "./engine/client";
import type { Result, SolveOptions } from "./engine/types";
import type { ProblemInput } from "./generated/types";

export { EngineError, ProblemError } from "./engine/errors";
export type { Result, SolveOptions } from "./engine/types";
export type * from "./generated/types";

/** Solves a problem in a worker. Rejects with a `ProblemError` that names the key, or with an `EngineError`. */
export async function solve(problem: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  // A copy, since the caller may change the problem while it waits its turn.
  const { output, threads } = await request("solve", { problem: structuredClone(problem) }, options);
  return { ...output, threads };
}

/** A `<stokes-lab>` element. */
export interface StokesLabElement extends HTMLElement {
  preset?: string;
  problem?: ProblemInput | string;
  controls?: string[] | string;
  panels?: string[] | string;
  theme?: string;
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
