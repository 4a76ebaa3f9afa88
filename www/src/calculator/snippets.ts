// The two forms of an embed, a script tag and an iframe, for a copy of StokesLab at `address`.

import { writeFragment } from "../model/link";

export type Attributes = Record<string, string>;

/** The address of the copy that "Download for my notes" gives, as seen from the notes. */
export const NOTES_FOLDER = "stokeslab/";

/** For an attribute in single quotes, which leave JSON readable. */
function escaped(text: string): string {
  return text.replace(/[&'<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function tag(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}='${escaped(value)}'`);
  return `<stokes-lab${pairs.join("")}></stokes-lab>`;
}

export function scriptSnippet(address: string, attributes: Attributes): string {
  // Browsers load no module from disk, so the copy for notes is a classic script.
  const kind = address === NOTES_FOLDER ? "defer" : 'type="module"';
  return `<script ${kind} src="${address}stokeslab.js"></script>\n${tag(attributes)}`;
}

export function iframeSnippet(address: string, attributes: Attributes, height: number): string {
  const source = `${address}embed.html${writeFragment(attributes)}`.replaceAll("&", "&amp;");
  return (
    `<iframe src="${source}" title="StokesLab figure" style="width: 100%; border: 0" height="${Math.ceil(height)}"` +
    ` data-external="1"></iframe>\n<script async src="${address}resize.js"></script>`
  );
}
