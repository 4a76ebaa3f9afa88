// This build's engines, in files of their own.

import bytes from "../../wasm/single/bytes.txt?raw";
import wasm from "../../wasm/single/stokeslab_bg.wasm?url&no-inline";
import worker from "../../wasm/single/worker.js?raw";
import { type Build, PROTOCOL, type WasmFile } from "./build";

// Globs, because `make quick` leaves these two engines out.
const addresses = import.meta.glob<string>("./{small,threads}/{pool.js,stokeslab_bg.wasm}", {
  base: "../../wasm",
  query: "?url&no-inline",
  import: "default",
  eager: true,
});
const texts = import.meta.glob<string>("./{small,threads}/{worker.js,bytes.txt}", {
  base: "../../wasm",
  query: "?raw",
  import: "default",
  eager: true,
});

function wasmIn(folder: string): WasmFile | undefined {
  const wasm = addresses[`./${folder}/stokeslab_bg.wasm`];
  return wasm ? { wasm, bytes: Number(texts[`./${folder}/bytes.txt`]) } : undefined;
}

const [threaded, script] = [wasmIn("threads"), addresses["./threads/pool.js"]];
const [small, smallWorker] = [wasmIn("small"), texts["./small/worker.js"]];

export const OWN: Build = {
  protocol: PROTOCOL,
  worker,
  wasm,
  bytes: Number(bytes),
  threaded: threaded && script ? { ...threaded, script } : undefined,
  small: small && smallWorker ? { ...small, worker: smallWorker } : undefined,
};
