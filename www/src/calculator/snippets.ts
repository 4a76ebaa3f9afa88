// The three forms of an embed: a script tag, an iframe, and one HTML file that needs nothing else.

import { SINGLE_WASM } from "../engine/files";
import { writeFragment } from "../model/link";

type Attributes = Record<string, string>;

function siteUrl(path: string): string {
  return new URL(path, location.href).href;
}

/** For an attribute in single quotes, which leave JSON readable. */
function escaped(text: string): string {
  return text.replace(/[&'<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tag(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}='${escaped(value)}'`);
  return `<stokes-lab${pairs.join("")}></stokes-lab>`;
}

export function scriptSnippet(attributes: Attributes): string {
  return `<script type="module" src="${siteUrl("stokeslab.js")}"></script>\n${tag(attributes)}`;
}

export function iframeSnippet(attributes: Attributes, height: number): string {
  const source = (siteUrl("embed.html") + writeFragment(attributes)).replaceAll("&", "&amp;");
  return (
    `<iframe src="${source}" title="StokesLab figure" style="width: 100%; border: 0" height="${Math.ceil(height)}"` +
    ` loading="lazy" data-external="1"></iframe>\n<script async src="${siteUrl("resize.js")}"></script>`
  );
}

async function fetched(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be downloaded (HTTP ${response.status})`);
  return response;
}

function dataUrl(bytes: ArrayBuffer): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes], { type: "application/wasm" }));
  });
}

/** A page opened from disk can fetch nothing, so the library goes inside it, and the wasm inside the library. */
export async function standalonePage(attributes: Attributes): Promise<string> {
  const library = await (await fetched(siteUrl("stokeslab.js"))).text();
  const wasm = await dataUrl(await (await fetched(SINGLE_WASM)).arrayBuffer());
  const path = SINGLE_WASM.slice(SINGLE_WASM.lastIndexOf("engine/"));
  if (!library.includes(path)) throw new Error("the site has been updated; reload this page");
  const script = library.replace(path, () => wasm).replace(/<(?=\/script|!--)/gi, "\\x3C");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>StokesLab figure</title>
<main style="max-width: 1100px; margin: auto">${tag(attributes)}</main>
<script type="module">${script}</script>
</html>
`;
}
