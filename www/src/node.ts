// The library for Node: `solve`, on the calling thread.

import { readFileSync } from "node:fs";
import * as wasm from "../wasm/single/stokeslab.js";
import wasmUrl from "../wasm/single/stokeslab_bg.wasm?url&no-inline";
import { fromFailure, toFailure } from "./engine/errors";
import { Engine } from "./engine/operations";
import type { Solve } from "./public-types";

export { EngineError, ProblemError } from "./engine/errors";
export type * from "./public-types";

let engine: Engine | undefined;

/** Solves a problem. Rejects with a `ProblemError` that names the key, or with an `EngineError`. */
export const solve: Solve = async (problem, { signal, onProgress } = {}) => {
  signal?.throwIfAborted();
  if (!engine) {
    wasm.initSync({ module: readFileSync(new URL(wasmUrl)) });
    engine = new Engine(wasm);
  }
  try {
    const watcher: wasm.Watcher = { onProgress: (progress) => onProgress?.(progress), interval: 0, signal };
    return { ...engine.run("solve", { problem }, watcher), threads: 1 };
  } catch (error) {
    signal?.throwIfAborted();
    const failure = toFailure(error);
    // A trap leaves the solver borrowed for good.
    if (failure.key === undefined) engine = undefined;
    throw fromFailure(failure, { cause: error });
  }
};
