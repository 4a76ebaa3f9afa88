// What draws the panels of atmospheres. A script has it from the start, by importing at-once.ts. The iframe's page is
// held to a smaller size, and fetches it when the first such panel is shown.

import { html, type TemplateResult } from "lit";
import type { Context, Panel } from "../panel";

type Drawings = typeof import("./drawings");

export const source: { drawings?: Drawings; fetch?(): Promise<Drawings> } = {};
let fetching: Promise<unknown> | undefined;
let failed = false;

export function onDemand(draw: (drawings: Drawings, context: Context) => TemplateResult): Panel["render"] {
  return (context) => {
    if (source.drawings) return draw(source.drawings, context);
    if (failed) return html`<p class="absent" role="alert">This panel could not be downloaded. Reload the page.</p>`;
    fetching ??= source.fetch?.().then(
      (drawings) => Object.assign(source, { drawings }),
      () => {
        failed = true;
      },
    );
    fetching?.then(context.redraw);
    return html`<p class="absent"></p>`;
  };
}
