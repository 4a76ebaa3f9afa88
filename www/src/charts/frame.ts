// The text around and over a plot. It is placed by shares of the plot's size, so it fits the screen and paper alike.
// Styles are set as a property, since a host's Content Security Policy may forbid the attribute.

import { html, nothing, type TemplateResult } from "lit";
import { labelsOf } from "./labels";
import { CHARACTER, type Layout, type Size, type Ticks } from "./layout";

/** The room beside the plot, in pixels, into which its last label may reach. */
const OVERHANG = 4;

export function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

/** The width that the labels of the y axis need. */
export function gutterOf({ y }: Ticks): string {
  return `${Math.ceil(CHARACTER * Math.max(3.5, ...y.map(({ label }) => label.length))) + 5}px`;
}

export function tickLabels({ x, y }: Ticks, { width }: Size): TemplateResult {
  const across = x.map(({ share, label }) => {
    const shift = Math.max(0.5, 1 - ((1 - share) * width + OVERHANG) / (CHARACTER * label.length));
    return html`<span .style="left: ${percent(share)}; translate: ${percent(-shift)}">${label}</span>`;
  });
  const up = y.map(({ share, label }) => html`<span .style="bottom: ${percent(share)}">${label}</span>`);
  return html`<div class="ticks x">${across}</div><div class="ticks y">${up}</div>`;
}

export function innerLabels(layout: Layout): TemplateResult[] {
  return labelsOf(layout).map(
    ({ across, up, text }) =>
      html`<b class="region" .style="left: ${percent(across)}; bottom: ${percent(up)}">${text}</b>`,
  );
}

/** The note keeps clear of the line y = 0, which it usually explains. */
export function noteOn({ plot: { note }, y }: Layout): TemplateResult | typeof nothing {
  return note ? html`<p class="note ${y.share(0) > 0.55 ? "low" : ""}">${note}</p>` : nothing;
}
