// Where the build put the engine's files.

import single from "../../wasm/single/stokeslab_bg.wasm?url&no-inline";

// A glob, because `make quick` leaves the threaded build out.
const threaded = import.meta.glob<string>("../../wasm/threads/{pool.js,stokeslab_bg.wasm}", {
  query: "?url&no-inline",
  import: "default",
  eager: true,
});
const script = threaded["../../wasm/threads/pool.js"];
const wasm = threaded["../../wasm/threads/stokeslab_bg.wasm"];

export const SINGLE_WASM: string = single;
export const THREADED: { script: string; wasm: string } | undefined = script && wasm ? { script, wasm } : undefined;
