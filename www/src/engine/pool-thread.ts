// The threaded glue, which the solver's worker and each of the pool's threads load. A trap in one of those threads
// leaves the worker waiting for ever, so it goes straight to the page, on the channel that this script's address names.

import { messageOf } from "./errors";

export * from "../../wasm/threads/stokeslab.js";
export { default } from "../../wasm/threads/stokeslab.js";

addEventListener("unhandledrejection", ({ reason }: PromiseRejectionEvent): void => {
  new BroadcastChannel(import.meta.url).postMessage(messageOf(reason));
});
