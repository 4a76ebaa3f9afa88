import { html, type TemplateResult } from "lit";
import { coloursOf, dashOf } from "./plot";

/** A short length of a curve, in its colour and dash. */
export function swatch(style: number): TemplateResult {
  return html`<svg class="swatch" viewBox="0 0 26 8" aria-hidden="true"
    .style="stroke: light-dark(${coloursOf(style).join()})">
    <path d="M0 4H26" stroke-dasharray=${dashOf(style).join(" ") || "none"}></path>
  </svg>`;
}

export interface LegendEntry {
  label: string;
  style: number;
  /** A button to go after the label. */
  action?: TemplateResult;
}

export function legend(entries: LegendEntry[]): TemplateResult {
  return html`<ul class="legend" aria-label="Curves">
    ${entries.map(({ label, style, action }) => html`<li>${swatch(style)}<span>${label}</span>${action}</li>`)}
  </ul>`;
}
