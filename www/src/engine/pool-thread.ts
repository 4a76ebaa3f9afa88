// The threaded glue, which the solver's worker and each of the pool's threads load. A trap in one of those threads
// leaves the worker waiting for ever, so it goes straight to the page, on the channel that this script's address names.

import init, { type InitOutput } from "../../wasm/threads/stokeslab.js";
import { messageOf } from "./errors";

export * from "../../wasm/threads/stokeslab.js";

type Options = Parameters<typeof init>[0];

/** wasm-bindgen-rayon starts its threads with two arguments, where the glue wants one object. */
export default function start(first: Options | WebAssembly.Module, memory?: WebAssembly.Memory): Promise<InitOutput> {
  return init(memory ? { module_or_path: first as WebAssembly.Module, memory } : first);
}

addEventListener("unhandledrejection", ({ reason }: PromiseRejectionEvent): void => {
  new BroadcastChannel(import.meta.url).postMessage(messageOf(reason));
});
