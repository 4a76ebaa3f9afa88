// The files of docs/recipes.md, so that what is tested is what the manual says.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./fixtures";

/** A code block, after a sentence that ends with its file's name. */
const FILE = /`(?<name>[\w./]+)`:\n\n(?<fence>`{3,})\w+\n(?<text>.*?)^\k<fence>$/gms;

/** The text of each file in the section `heading`, by name, with `site` for SITE. */
export function recipe(heading: string, site = ""): Record<string, string> {
  const manual = readFileSync(join(ROOT, "docs/recipes.md"), "utf8").replaceAll("SITE/", site);
  const section = manual.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`docs/recipes.md has no section "${heading}"`);
  return Object.fromEntries([...section.matchAll(FILE)].map(({ groups }) => [groups?.name, groups?.text]));
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}
