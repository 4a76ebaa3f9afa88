// The messages between the page and the solver's worker.

import type { Failure } from "./errors";
import type { Operation, Progress } from "./types";

export interface Start {
  type: "start";
  module: WebAssembly.Module;
  /** Left out for one thread. The page sets `interrupt[0]` to stop a solve. */
  pool?: { script: string; threads: number; interrupt: Int32Array };
}

export interface Run {
  type: "run";
  operation: Operation;
  input: unknown;
}

export type Reply =
  | { type: "received" }
  | { type: "progress"; progress: Progress }
  | { type: "done"; output: unknown; milliseconds: number }
  | { type: "interrupted" }
  /** Only from the small engine, for what it leaves to the full one. */
  | { type: "declined" }
  | { type: "failed"; failure: Failure };
