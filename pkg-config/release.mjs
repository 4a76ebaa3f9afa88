// Writes a release's files from www/dist: the site as a zip, and the npm package.
// Usage: node release.mjs TAG FOLDER

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { zipSync } from "fflate";
import { fail } from "./fail.mjs";
import { siteFiles } from "./site-files.mjs";

const root = resolve(import.meta.dirname, "..");
const dist = join(root, "www/dist");
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const [, crateVersion] = readFileSync(join(root, "Cargo.toml"), "utf8").match(/^version = "(.*)"/m);

const [tag, folder] = process.argv.slice(2);
if (!folder) fail("usage: node release.mjs TAG FOLDER");
if (tag !== `v${version}` || crateVersion !== version)
  fail(`the tag is ${tag}, but package.json says ${version} and Cargo.toml ${crateVersion}`);

mkdirSync(folder, { recursive: true });
const site = Object.fromEntries(siteFiles(dist).map((file) => [file, readFileSync(join(dist, file))]));
writeFileSync(join(folder, `stokeslab-site-${version}.zip`), zipSync({ [`stokeslab-${version}`]: site }));
// Before version 11, npm can run `prepare` despite this flag, so that script checks the flag itself.
execFileSync("npm", ["pack", "--silent", "--ignore-scripts", root], { cwd: folder });
