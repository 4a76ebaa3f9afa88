// One entry of www/src as one file.

import { basename, join, resolve } from "node:path";
import { build } from "vite";
import { assetFileNames, target } from "../www/vite.config.mjs";

export const www = resolve(import.meta.dirname, "../www");

/** Options for a bundle with the wasm inside it. */
export const INLINE = { resolve: { alias: [{ find: /^\.\/files$/, replacement: "./files-inline" }] } };

/** What src/panels/on-demand.ts imports. */
const DRAWINGS = "./drawings";

/**
 * Bundles `entry` into one file: an ES module, or with the format "iife" a classic script.
 * A `whole` bundle keeps the code that seems unused, and a `pure` one leaves out even the modules that it imports
 * for their effects. One that is given the address of the `drawings` imports them.
 */
export function bundle(entry, file, { format = "es", whole = false, pure = false, drawings, ...options } = {}) {
  return build({
    configFile: false,
    root: www,
    base: "./",
    publicDir: false,
    logLevel: "warn",
    ...options,
    build: {
      target,
      outDir: resolve(file, ".."),
      emptyOutDir: false,
      lib: { entry: join(www, entry), name: "StokesLab", formats: [format], fileName: () => basename(file) },
      rolldownOptions: {
        external: (id) => id.startsWith("node:") || (drawings !== undefined && id === DRAWINGS),
        makeAbsoluteExternalsRelative: false,
        ...(whole && { treeshake: false }),
        ...(pure && { treeshake: { moduleSideEffects: false } }),
        output: {
          assetFileNames,
          codeSplitting: false,
          paths: drawings && { [DRAWINGS]: drawings },
          minify: whole ? { compress: false, codegen: { removeWhitespace: true } } : true,
        },
      },
    },
  });
}

/** The worker of the full engine on one thread. Every bundle that solves has it inside. */
export function bundleWorker() {
  return bundle("src/engine/worker.ts", join(www, "wasm/single/worker.js"), { format: "iife" });
}
