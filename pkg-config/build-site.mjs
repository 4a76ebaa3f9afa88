// Writes www/dist from the wasm builds: the pages, the library for browsers and for Node, and the service worker.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "vite";
import { assetFileNames, target } from "../www/vite.config.mjs";

const www = resolve(import.meta.dirname, "../www");
const dist = join(www, "dist");

/** Bundles `entry` into one file: an ES module, or with the format "iife" a classic script. */
function bundle(entry, file, { format = "es", ...options } = {}) {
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
      lib: {
        entry: join(www, entry),
        name: "StokesLab",
        formats: [format],
        fileName: () => file.slice(file.lastIndexOf("/") + 1),
      },
      rolldownOptions: { external: /^node:/, output: { assetFileNames, minify: true } },
    },
  });
}

/** The public types: the two entry points and what they import, with the extensions that Node's resolution wants. */
function writeTypes() {
  const all = join(www, "wasm/declarations");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--rootDir", www];
  execFileSync(resolve(www, "../node_modules/.bin/tsc"), ["-p", www, ...flags, "--outDir", all], { stdio: "inherit" });
  for (const name of ["stokeslab", "node", "engine/errors", "engine/types", "generated/types"]) {
    const text = readFileSync(join(all, `src/${name}.d.ts`), "utf8");
    const file = join(dist, `types/${name}.d.ts`);
    mkdirSync(resolve(file, ".."), { recursive: true });
    writeFileSync(file, text.replace(/^import "[^"]+";\n/gm, "").replace(/(from "\.[^"]+)"/g, '$1.js"'));
  }
}

function writeServiceWorker() {
  const files = readdirSync(dist, { recursive: true })
    .filter((file) => statSync(join(dist, file)).isFile() && !/^types\/|\.node\.js$/.test(file))
    .sort();
  const hash = files.reduce((sum, file) => sum.update(readFileSync(join(dist, file))), createHash("sha256"));
  const define = { FILES: JSON.stringify(files), VERSION: JSON.stringify(hash.digest("hex").slice(0, 16)) };
  return bundle("src/site/service-worker.js", join(dist, "service-worker.js"), { define });
}

// The pool's workers load the threaded glue by its address, so it has to be one file that a bundler can copy.
if (existsSync(join(www, "wasm/threads"))) await bundle("src/engine/pool-thread.ts", join(www, "wasm/threads/pool.js"));
await build({ configFile: join(www, "vite.config.mjs"), logLevel: "warn" });
await bundle("src/stokeslab.ts", join(dist, "stokeslab.js"));
await bundle("src/site/resize.ts", join(dist, "resize.js"), { format: "iife" });
await bundle("src/node.ts", join(dist, "stokeslab.node.js"));
writeTypes();
copyFileSync(join(www, "src/generated/problem.schema.json"), join(dist, "problem.schema.json"));
copyFileSync(join(www, "../node_modules/@fontsource-variable/inter/LICENSE"), join(dist, "assets/inter-licence.txt"));
await writeServiceWorker();
console.log("The site is in www/dist.");
