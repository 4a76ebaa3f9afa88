// Figures to take away, which need no address: a zip to unpack beside notes, and one HTML file.

import { strToU8, zipSync } from "fflate";
import { type Attributes, iframeSnippet, NOTES_FOLDER, scriptSnippet, tag } from "./snippets";

/** The library as one classic script, with the wasm inside it: see src/notes.ts. */
const LIBRARY = "notes/stokeslab.js";
/** The site's files that make up the folder for notes. */
const FOLDER = [LIBRARY, "notes/embed.html", "resize.js", "third-party-licences.txt"];

async function fetched(file: string): Promise<Response> {
  const response = await fetch(file).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(`${file} could not be downloaded (${response ? `HTTP ${response.status}` : "no connection"})`);
}

function page(body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>StokesLab figure</title>
<link rel="icon" href="data:,">
<main style="max-width: 1100px; margin: auto; font-family: system-ui, sans-serif">
${body}
</main>
</html>
`;
}

function instructions(attributes: Attributes, height: number): string {
  return `Put the folder "stokeslab" beside your notes, and keep it with them when you upload or send them.
It serves all your figures. Then paste this into the HTML of your notes:

${scriptSnippet(NOTES_FOLDER, attributes)}

Or, where your notes may not run scripts, this:

${iframeSnippet(NOTES_FOLDER, attributes, height)}

For notes one folder further down, write "../${NOTES_FOLDER}" in place of "${NOTES_FOLDER}".
`;
}

function example(attributes: Attributes): string {
  return page(`<h1>A figure in your notes</h1>
<p>This page stands for your notes, and the folder “stokeslab” beside it draws the figure. The lines to paste are in
<a href="stokeslab-snippet.txt">stokeslab-snippet.txt</a>. If no figure shows, extract the whole zip first.</p>
${scriptSnippet(NOTES_FOLDER, attributes)}`);
}

/** `height` is that of the iframe. */
export async function notesZip(attributes: Attributes, height: number): Promise<Blob> {
  const folder = await Promise.all(
    FOLDER.map(async (file) => [
      NOTES_FOLDER + file.replace(/.*\//, ""),
      new Uint8Array(await (await fetched(file)).arrayBuffer()),
    ]),
  );
  const zip = zipSync({
    "stokeslab-example.html": strToU8(example(attributes)),
    // The mark tells a browser or an editor that this is UTF-8.
    "stokeslab-snippet.txt": strToU8(`\uFEFF${instructions(attributes, height)}`),
    ...Object.fromEntries(folder),
  });
  return new Blob([zip], { type: "application/zip" });
}

export async function standalonePage(attributes: Attributes): Promise<string> {
  const script = (await (await fetched(LIBRARY)).text()).replace(/<(?=\/script|!--)/gi, "\\x3C");
  return page(`${tag(attributes)}\n<script>${script}</script>`);
}
