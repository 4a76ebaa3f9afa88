// What draws the pictures, and the panels of atmospheres, multiplets, clouds and observations. An embed is held to a small
// size, and fetches it when the first such panel is shown. The site's own pages have it from the start: see at-once.ts.

import { html, type TemplateResult } from "lit";
import { addParameters } from "../model/parameters";
import type { Context, Panel } from "./panel";

type Drawings = typeof import("./drawings").drawings;

export const source: { drawings?: Drawings } = {};
let fetching: Promise<unknown> | undefined;
let failed = false;

/** Undefined until they have arrived, and then the figure is drawn again. */
export function drawingsFor({ redraw }: Pick<Context, "redraw">): Drawings | undefined {
  if (source.drawings || failed) return source.drawings;
  fetching ??= import("./drawings").then(
    ({ drawings }) => {
      source.drawings = drawings;
      // The script for other pages shares no module with its drawings.
      addParameters(drawings.laterParameters);
    },
    () => {
      failed = true;
    },
  );
  fetching.then(redraw);
  return undefined;
}

/** Settles when they have arrived, or failed to. Undefined if that is past. */
export function arrival(): Promise<unknown> | undefined {
  return drawingsFor({ redraw() {} }) || failed ? undefined : fetching;
}

export function onDemand(needs: Panel["needs"], draw: (drawings: Drawings, context: Context) => TemplateResult): Panel {
  const render = (context: Context): TemplateResult => {
    const drawings = drawingsFor(context);
    if (drawings) return draw(drawings, context);
    return failed
      ? html`<p class="absent" role="alert">This panel could not be downloaded. Reload the page.</p>`
      : html`<p class="absent"></p>`;
  };
  return { needs, render };
}

/** A panel that comes on demand with all that it needs solved. */
export function picturePanel(name: keyof Drawings["pictures"]): Panel {
  return onDemand(
    (figure) => source.drawings?.pictures[name].needs(figure) ?? { curves: "profiles", more: arrival() },
    ({ pictures }, context) => pictures[name].render(context),
  );
}
