// A figure's settings in words. On paper they stand in place of its controls.

import { html, nothing, type TemplateResult } from "lit";
import type { Figure } from "../model/figure";
import { withUnit } from "../model/labels";
import { formatNumber } from "../model/numbers";
import { type Parameter, read, type Value } from "../model/parameter";

/** A symbol with its subscript lowered, as in `θ_B`. */
export function lowered(symbol: string): (string | TemplateResult)[] {
  return symbol.split(/_([A-Za-z]+)/).map((part, index) => (index % 2 ? html`<sub>${part}</sub>` : part));
}

export function nameOf({ name, symbol }: Parameter): TemplateResult {
  return html`${name}${symbol ? html` <i>${lowered(symbol)}</i>` : nothing}`;
}

function stated({ options, unit, slider, automatic }: Parameter, value: Value): string {
  if (options) return `: ${options.find(([option]) => option === value)?.[1] ?? value ?? "–"}`;
  if (typeof value === "number") return ` = ${withUnit(formatNumber(value, 7), unit)}`;
  return slider || automatic ? ": automatic" : value ? ": on" : ": off";
}

export function valueList(parameters: Parameter[], figure: Figure): TemplateResult {
  return html`<ul class="values">
    ${parameters.map((parameter) => html`<li>${nameOf(parameter)}${stated(parameter, read(parameter, figure))}</li>`)}
  </ul>`;
}
