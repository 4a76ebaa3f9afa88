// Stands in for files.ts where a script can count on no file beside it: on disk, and in some bundlers.
// It has the full engine alone.

import wasm from "../../wasm/single/stokeslab_bg.wasm?url&inline";
import worker from "../../wasm/single/worker.js?raw";
import { type Build, PROTOCOL } from "./build";

export const OWN: Build = { protocol: PROTOCOL, worker, wasm };
