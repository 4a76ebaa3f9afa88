// Writes what a figure in a notebook needs into the Python package, from www/wasm/single.

import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle, bundleWorker, INLINE, www } from "../bundle.mjs";

const folder = join(import.meta.dirname, "stokeslab/browser");
rmSync(folder, { recursive: true, force: true });

await bundleWorker();
await bundle("src/notebook/loader.ts", join(folder, "loader.js"));
await bundle("src/notebook/cell.ts", join(folder, "cell.js"), INLINE);
copyFileSync(join(www, "../node_modules/lit/LICENSE"), join(folder, "lit-licence.txt"));

const module = join(www, "wasm/presets/presets.js");
await bundle("src/model/presets.ts", module);
const { PRESETS, PRESET_PANELS } = await import(pathToFileURL(module));
const presets = [...PRESETS].map(([name, preset]) => [
  name,
  { ...preset, panels: preset.panels.slice(0, PRESET_PANELS) },
]);
writeFileSync(join(folder, "presets.json"), JSON.stringify(Object.fromEntries(presets)));
