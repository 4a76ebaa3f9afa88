import { html, nothing, svg, type TemplateResult } from "lit";
import { paletteOf } from "./field";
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

function shadeKey(field: Field, [weakest, strongest]: [string, string], style: number): TemplateResult {
  const shades = paletteOf(field)
    .reverse()
    .map(
      ({ opacity, colour }, place) =>
        svg`<path d="M${place} 0h1v1h-1z" opacity=${opacity} fill=${colour ?? nothing}></path>`,
    );
  return html`<li>${weakest}<svg class="shades" viewBox="0 0 ${shades.length} 1" preserveAspectRatio="none" role="img" aria-label="shading up to"
    .style="fill: light-dark(${coloursOf(style).join()})">${shades}</svg>${strongest}</li>`;
}

export function legend(entries: LegendEntry[], field?: Field): TemplateResult {
  return html`<ul class="legend" aria-label="Curves">
    ${entries.map(({ label, style, action }) => html`<li>${swatch(style)}<span>${label}</span>${action}</li>`)}
    ${field && [field.key, field.negativeKey].map((key, style) => key && shadeKey(field, key, style))}
  </ul>`;
}
