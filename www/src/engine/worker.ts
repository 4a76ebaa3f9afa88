// The solver's worker. It is bundled into a string, once with this glue and once with the small engine's: see `Build`.

import {
  coreOf,
  decodeFile,
  initSync,
  inspectObservation,
  normalize,
  proofread,
  readTable,
  redistributionMap,
  Solver,
  study,
  template,
  type Watcher,
} from "../../wasm/single/stokeslab.js";
import { toFailure } from "./errors";
import { Engine } from "./operations";
import type { Reply, Run, Start } from "./protocol";

const PROGRESS_INTERVAL_MS = 50;

let engine: Engine;
let interrupt: Int32Array | undefined;

const watcher: Watcher = {
  onProgress: (progress) => reply({ type: "progress", progress }),
  interval: PROGRESS_INTERVAL_MS,
  // The page's own signal cannot reach a busy worker, so this stands in for it.
  signal: {
    get aborted(): boolean {
      return interrupt !== undefined && Atomics.load(interrupt, 0) !== 0;
    },
  },
};

function reply(message: Reply): void {
  self.postMessage(message);
}

async function start({ module, pool }: Start): Promise<void> {
  if (pool) {
    const wasm = await import(/* @vite-ignore */ pool.script);
    await wasm.default({ module_or_path: module });
    await wasm.initThreadPool(pool.threads);
    interrupt = pool.interrupt;
    engine = new Engine(wasm);
  } else {
    initSync({ module });
    // Named one by one, so that the rest of the glue stays out of every page's download.
    engine = new Engine({
      Solver,
      coreOf,
      decodeFile,
      inspectObservation,
      normalize,
      proofread,
      readTable,
      redistributionMap,
      study,
      template,
    });
  }
}

self.onmessage = async ({ data }: MessageEvent<Start | Run>): Promise<void> => {
  if (data.type === "run") reply({ type: "received" });
  const began = performance.now();
  try {
    const output = data.type === "start" ? await start(data) : engine.run(data.operation, data.input as never, watcher);
    reply({ type: "done", output, milliseconds: performance.now() - began });
  } catch (error) {
    const name = data.type === "run" && error instanceof Error && error.name;
    if (name === "AbortError") reply({ type: "interrupted" });
    else if (name === "NeedsFullEngine") reply({ type: "declined" });
    else reply({ type: "failed", failure: toFailure(error) });
  }
};
