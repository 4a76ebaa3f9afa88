// This build's engine, in files of its own.

import wasm from "../../wasm/single/stokeslab_bg.wasm?url&no-inline";
import worker from "../../wasm/single/worker.js?raw";
import { type Build, PROTOCOL } from "./build";

// A glob, because `make quick` leaves the threaded build out.
const threaded = import.meta.glob<string>("../../wasm/threads/{pool.js,stokeslab_bg.wasm}", {
  query: "?url&no-inline",
  import: "default",
  eager: true,
});
const script = threaded["../../wasm/threads/pool.js"];
const threadedWasm = threaded["../../wasm/threads/stokeslab_bg.wasm"];

export const OWN: Build = {
  protocol: PROTOCOL,
  worker,
  wasm,
  threaded: script && threadedWasm ? { script, wasm: threadedWasm } : undefined,
};
