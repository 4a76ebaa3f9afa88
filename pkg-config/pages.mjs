// Lays out a deployment for a host that replaces the whole site each time, as GitHub Pages does. It holds the build in
// DIST, each zip in RELEASES under its version, and whatever open pages and old snippets still need of the site at URL.
// Usage: node pages.mjs DIST RELEASES URL OUT

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { fail } from "./fail.mjs";
import { HASHED } from "./hashed.mjs";
import { siteFiles } from "./site-files.mjs";

/** Lists a deployment's files beyond its own build, each with the time until which it stays, or null for ever. */
const KEPT = "kept.json";
/** How long a replaced build's files stay. */
const GRACE_MS = 30 * 24 * 3600 * 1000;
const IN_RELEASE = /^v\d[\w.+-]*(\/\w[\w.-]*)+$/;

const [dist, releases, url, out] = process.argv.slice(2);
if (!out || !URL.canParse(url)) fail("usage: node pages.mjs DIST RELEASES URL OUT");
if (existsSync(out)) fail(`${out} is there already`);

/** The deployed file, or undefined if there is none. To go on after any other failure would drop files for good. */
async function deployed(file) {
  const address = `${url.replace(/\/?$/, "/")}${file}`;
  try {
    // The query gets past the host's cache, which may hold the deployment before the last.
    const response = await fetch(`${address}?${Date.now()}`, { signal: AbortSignal.timeout(60_000) });
    if (response.status === 404) return undefined;
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    return fail(`could not read ${address} (${(error.cause ?? error).message}). Run again when the site answers`);
  }
}

/** What should outlast the present deployment, as in `KEPT`. Every build's service worker lists that build's files. */
async function lasting() {
  const kept = String((await deployed(KEPT)) ?? "{}");
  if (!kept.startsWith("{")) fail(`${KEPT} at ${url} is not a list of files. Is that the site's public address?`);
  const built = String((await deployed("service-worker.js")) ?? "").match(/(assets|engine)\/[\w.-]+/g) ?? [];
  const until = new Date(Date.now() + GRACE_MS).toISOString();
  return [...Object.entries(JSON.parse(kept)), ...built.map((file) => [file, until])].filter(
    ([file, until]) => IN_RELEASE.test(file) || (HASHED.test(file) && Date.parse(until) > Date.now()),
  );
}

/** Each file of each release, as its path in the site and its content. */
function released() {
  return readdirSync(releases)
    .filter((name) => name.endsWith(".zip"))
    .flatMap((name) =>
      Object.entries(unzipSync(readFileSync(join(releases, name))))
        .filter(([path]) => !path.endsWith("/"))
        .map(([path, content]) => {
          const file = path.replace(/^stokeslab-/, "v");
          return IN_RELEASE.test(file) ? [file, content] : fail(`${name} is not a release of the site: it has ${path}`);
        }),
    );
}

const files = new Map(siteFiles(dist).map((file) => [file, readFileSync(join(dist, file))]));
const kept = {};
for (const [file, content] of released()) {
  files.set(file, content);
  kept[file] = null;
}
for (const [file, until] of await lasting()) {
  const content = !files.has(file) && (await deployed(file));
  if (!content) continue;
  files.set(file, content);
  kept[file] = until;
}
files.set(KEPT, JSON.stringify(kept, null, 1));

for (const [file, content] of files) {
  mkdirSync(dirname(join(out, file)), { recursive: true });
  writeFileSync(join(out, file), content);
}
console.log(`The deployment is in ${out}. It keeps ${Object.keys(kept).length} files of releases and earlier builds.`);
