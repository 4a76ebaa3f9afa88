// The solver's worker. It is bundled into a string: see `Build`.

import * as single from "../../wasm/single/stokeslab.js";
import { toFailure } from "./errors";
import { Engine, type Wasm } from "./operations";
import type { Reply, Run, Start } from "./protocol";
import type { Progress } from "./types";

const PROGRESS_INTERVAL_MS = 50;

let engine: Engine;
let interrupt: Int32Array | undefined;

function reply(message: Reply): void {
  self.postMessage(message);
}

async function start({ module, pool }: Start): Promise<void> {
  const wasm: Wasm & { initThreadPool?(threads: number): Promise<void> } = pool
    ? await import(/* @vite-ignore */ pool.script)
    : single;
  await wasm.default({ module_or_path: module });
  if (pool) await wasm.initThreadPool?.(pool.threads);
  interrupt = pool?.interrupt;
  engine = new Engine(wasm);
}

function run({ operation, input }: Run): unknown {
  let reported = Number.NEGATIVE_INFINITY;
  return engine.run(operation, input as never, (progress: Progress): boolean => {
    if (performance.now() - reported > PROGRESS_INTERVAL_MS) {
      reported = performance.now();
      reply({ type: "progress", progress });
    }
    return !interrupt || Atomics.load(interrupt, 0) === 0;
  });
}

self.onmessage = async ({ data }: MessageEvent<Start | Run>): Promise<void> => {
  if (data.type === "run") reply({ type: "received" });
  const began = performance.now();
  try {
    const output = data.type === "start" ? await start(data) : run(data);
    reply({ type: "done", output, milliseconds: performance.now() - began });
  } catch (error) {
    const interrupted = error instanceof Error && error.name === "AbortError" && data.type === "run";
    reply(interrupted ? { type: "interrupted" } : { type: "failed", failure: toFailure(error) });
  }
};
