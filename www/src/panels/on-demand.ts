// What draws the panels of atmospheres and multiplets. A script has it from the start, by importing at-once.ts. The
// iframe's page is held to a smaller size, and fetches it when the first such panel is shown.

import { html, type TemplateResult } from "lit";
import type { Context, Panel } from "./panel";

type Drawings = typeof import("./drawings").drawings;

export const source: { drawings?: Drawings; fetch?(): Promise<{ drawings: Drawings }> } = {};
let fetching: Promise<unknown> | undefined;
let failed = false;

/** Undefined until they have arrived, and then the figure is drawn again. */
export function drawingsFor({ redraw }: Context): Drawings | undefined {
  if (source.drawings || failed) return source.drawings;
  fetching ??= source.fetch?.().then(
    ({ drawings }) => Object.assign(source, { drawings }),
    () => {
      failed = true;
    },
  );
  fetching?.then(redraw);
  return undefined;
}

export function onDemand(draw: (drawings: Drawings, context: Context) => TemplateResult): Panel["render"] {
  return (context) => {
    const drawings = drawingsFor(context);
    if (drawings) return draw(drawings, context);
    return failed
      ? html`<p class="absent" role="alert">This panel could not be downloaded. Reload the page.</p>`
      : html`<p class="absent"></p>`;
  };
}
