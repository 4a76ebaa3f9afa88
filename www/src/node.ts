// The library for Node: `solve`, `fit` and `readObservation`, on the calling thread.

import { readFileSync } from "node:fs";
import * as wasm from "../wasm/single/stokeslab.js";
import wasmUrl from "../wasm/single/stokeslab_bg.wasm?url&no-inline";
import { fromFailure, toFailure } from "./engine/errors";
import { Engine } from "./engine/operations";
import type { Input, Operation, Output, ProgressOf } from "./engine/types";
import type { FileContents, Fit, FitInput, FitOptions, Inspection, ReadOptions, Solve } from "./public-types";

export { EngineError, ProblemError } from "./engine/errors";
export type * from "./public-types";

let engine: Engine | undefined;

function run<Name extends Operation>(
  operation: Name,
  input: Input<Name>,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: ProgressOf<Name>) => void } = {},
): Output<Name> {
  signal?.throwIfAborted();
  if (!engine) {
    wasm.initSync({ module: readFileSync(new URL(wasmUrl)) });
    engine = new Engine(wasm);
  }
  try {
    return engine.run(operation, input, { onProgress: (progress) => onProgress?.(progress), interval: 0, signal });
  } catch (error) {
    signal?.throwIfAborted();
    const failure = toFailure(error);
    // A trap leaves the solver borrowed for good.
    if (failure.key === undefined) engine = undefined;
    throw fromFailure(failure, { cause: error });
  }
}

/** Solves a problem. Rejects with a `ProblemError` that names the key, or with an `EngineError`. */
export const solve: Solve = async (problem, options) => ({ ...run("solve", { problem }, options), threads: 1 });

/** Finds the values of the free keys that explain an observation. Rejects as `solve` does. */
export async function fit(input: FitInput, options?: FitOptions): Promise<Fit> {
  const found = run("fit", input, options);
  // As in a browser, where the worker may be ended before it can answer.
  options?.signal?.throwIfAborted();
  return found;
}

/** Reads an observation, with a guess and its reason for each thing that the file leaves open. */
export async function readObservation(file: FileContents, options?: ReadOptions): Promise<Inspection> {
  return run("inspectObservation", { ...options, file });
}
