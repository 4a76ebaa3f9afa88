// Writes www/dist from the wasm builds: the pages, the library for browsers and for Node, and the service worker.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { build } from "vite";
import { bundle, bundleWorker, INLINE, www } from "./bundle.mjs";
import { siteFiles } from "./site-files.mjs";

const dist = join(www, "dist");

/**
 * The script for other pages, and the drawings that it fetches on demand. Those import nothing back from it, so that it
 * works under any name or query, and exports only the API.
 */
async function writeScript() {
  const file = join(www, "wasm/drawings/drawings.js");
  await bundle("src/panels/drawings.ts", file, { pure: true });
  const drawings = `./engine/drawings-${createHash("sha256").update(readFileSync(file)).digest("hex").slice(0, 8)}.js`;
  copyFileSync(file, join(dist, drawings));
  await bundle("src/stokeslab.ts", join(dist, "stokeslab.js"), { drawings });
}

/** The public types: the two entry points and what they import, with the extensions that Node's resolution wants. */
function writeTypes() {
  const all = join(www, "wasm/declarations");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--rootDir", www];
  execFileSync(resolve(www, "../node_modules/.bin/tsc"), ["-p", www, ...flags, "--outDir", all], { stdio: "inherit" });
  const names = new Set(["stokeslab", "node"]);
  for (const name of names) {
    const text = readFileSync(join(all, `src/${name}.d.ts`), "utf8");
    for (const [, path] of text.matchAll(/from "(\.[^"]+)"/g)) names.add(join(dirname(name), path));
    const file = join(dist, `types/${name}.d.ts`);
    mkdirSync(resolve(file, ".."), { recursive: true });
    writeFileSync(file, text.replace(/^import "[^"]+";\n/gm, "").replace(/(from "\.[^"]+)"/g, '$1.js"'));
  }
}

/** Describes the engines, for pages of earlier builds whose own engine is gone: see src/engine/build.ts. */
async function writeLatest() {
  const file = join(www, "wasm/latest/files.js");
  await bundle("src/engine/files.ts", file);
  const { OWN } = await import(file);
  const relative = (_, value) => (String(value).startsWith("file:") ? basename(value) : value);
  writeFileSync(join(dist, "engine/latest.json"), JSON.stringify(OWN, relative));
}

/** What "Download for my notes" packs: see src/notes.ts. */
async function writeNotes() {
  const script = join(dist, "notes/stokeslab.js");
  await bundle("src/notes.ts", script, { format: "iife", ...INLINE });
  // Without this mark, a classic script is read in the encoding of its page.
  writeFileSync(script, `\uFEFF${readFileSync(script, "utf8")}`);
  const frame = readFileSync(join(www, "embed.html"), "utf8");
  const tag = '<script defer data-frame src="stokeslab.js">';
  writeFileSync(join(dist, "notes/embed.html"), frame.replace(/<script type="module"[^>]*>/, tag));
}

function writeServiceWorker() {
  const files = siteFiles(dist);
  const hash = files.reduce((sum, file) => sum.update(readFileSync(join(dist, file))), createHash("sha256"));
  const define = { FILES: JSON.stringify(files), VERSION: JSON.stringify(hash.digest("hex").slice(0, 16)) };
  return bundle("src/site/service-worker.js", join(dist, "service-worker.js"), { define });
}

await bundleWorker();
if (existsSync(join(www, "wasm/small"))) {
  const alias = [{ find: "../../wasm/single/stokeslab.js", replacement: join(www, "wasm/small/stokeslab.js") }];
  await bundle("src/engine/worker.ts", join(www, "wasm/small/worker.js"), { format: "iife", resolve: { alias } });
}
// The pool's workers load the threaded glue by its address, so it has to be one file that a bundler can copy.
// The glue holds those workers in a variable that nothing reads, or Firefox may collect them (its bug 1702191).
if (existsSync(join(www, "wasm/threads"))) {
  await bundle("src/engine/pool-thread.ts", join(www, "wasm/threads/pool.js"), { whole: true });
}
await build({ configFile: join(www, "vite.config.mjs"), logLevel: "warn" });
await writeScript();
await bundle("src/site/resize.ts", join(dist, "resize.js"), { format: "iife" });
await bundle("src/node.ts", join(dist, "stokeslab.node.js"));
await bundle("src/stokeslab.ts", join(dist, "stokeslab.inline.js"), INLINE);
await writeLatest();
await writeNotes();
writeTypes();
copyFileSync(join(www, "src/generated/problem.schema.json"), join(dist, "problem.schema.json"));
copyFileSync(join(www, "../node_modules/@fontsource-variable/inter/LICENSE"), join(dist, "assets/inter-licence.txt"));
await writeServiceWorker();
console.log("The site is in www/dist.");
