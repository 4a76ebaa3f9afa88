import { html, svg, type TemplateResult } from "lit";
import { opacityOf, SHADES } from "./field";
import { coloursOf, dashOf, type Field } from "./plot";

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

function shadeKey([lightest, darkest]: [string, string], style: number): TemplateResult {
  const shades = Array.from(
    { length: SHADES },
    (_, place) => svg`<path d="M${place} 0h1v1h-1z" opacity=${opacityOf(SHADES - 1 - place)}></path>`,
  );
  return html`<li>${lightest}<svg class="shades" viewBox="0 0 ${SHADES} 1" role="img" aria-label="shading up to"
    .style="fill: light-dark(${coloursOf(style).join()})">${shades}</svg>${darkest}</li>`;
}

export function legend(entries: LegendEntry[], field?: Field): TemplateResult {
  return html`<ul class="legend" aria-label="Curves">
    ${entries.map(({ label, style, action }) => html`<li>${swatch(style)}<span>${label}</span>${action}</li>`)}
    ${[field?.key, field?.negativeKey].map((key, style) => key && shadeKey(key, style))}
  </ul>`;
}
