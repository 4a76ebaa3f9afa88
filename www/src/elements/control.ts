// <stokes-control>: the label, inputs and explanation of one parameter. It is a part of <stokes-lab>, which styles it.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { styleMap } from "lit/directives/style-map.js";
import { withUnit } from "../model/labels";
import { editableNumber, formatNumber, parseNumber } from "../model/numbers";
import { type Parameter, type Slider, trackOf, type Value } from "../model/parameter";

/** `θ_B` with its B lowered. */
function typeset(symbol: string): TemplateResult[] {
  return symbol.split(/_([A-Za-z]+)/).map((part, index) => (index % 2 ? html`<sub>${part}</sub>` : html`${part}`));
}

export class Control extends LitElement {
  static override properties = {
    parameter: { attribute: false },
    value: { attribute: false },
    refused: { attribute: false },
    unreadable: { state: true },
  };

  declare parameter: Parameter;
  declare value: Value;
  /** Whether the engine's error names this key. */
  declare refused: boolean;
  /** What was typed, if it is not a number. */
  declare private unreadable: string | undefined;
  onEdit?: (value: Value, dragging: boolean) => void;

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("value")) this.unreadable = undefined;
  }

  protected override render(): TemplateResult {
    const { key, name, symbol, help, slider, options, automatic } = this.parameter;
    const input = options ? this.menu(options) : slider || automatic ? this.box() : this.toggle();
    const complaint = html`<span role="alert">“${this.unreadable}” is not a number. Try 0.001, 1e-3 or 10^-3.</span>`;
    return html`
      <label for=${key}>${name}${symbol ? html` <i>${typeset(symbol)}</i>` : nothing}</label>
      ${input} ${slider ? this.slider(slider) : nothing}
      <p id="${key}-help" class="help">${this.unreadable === undefined ? help : complaint}</p>`;
  }

  private menu(offered: [Value, string][]): TemplateResult {
    const { key } = this.parameter;
    const known = offered.some(([value]) => value === this.value);
    const options: [Value, string][] = known ? offered : [...offered, [this.value, String(this.value ?? "–")]];
    const choose = (event: Event): void =>
      this.onEdit?.(options[(event.target as HTMLSelectElement).selectedIndex]?.[0], false);
    return html`<select id=${key} aria-describedby="${key}-help" aria-invalid=${this.refused} @change=${choose}>
      ${options.map(([value, label]) => html`<option .selected=${live(value === this.value)}>${label}</option>`)}
    </select>`;
  }

  private toggle(): TemplateResult {
    const { key } = this.parameter;
    const flip = (event: Event): void => this.onEdit?.((event.target as HTMLInputElement).checked, false);
    return html`<input id=${key} type="checkbox" role="switch" aria-describedby="${key}-help" aria-invalid=${this.refused}
      .checked=${live(this.value === true)} @change=${flip}>`;
  }

  private box(): TemplateResult {
    const { key, unit, automatic } = this.parameter;
    const enter = (event: Event): void => {
      const text = (event.target as HTMLInputElement).value.trim();
      const value = parseNumber(text);
      this.unreadable = value === undefined && (text || !automatic) ? text : undefined;
      if (this.unreadable === undefined) this.onEdit?.(value, false);
    };
    return html`<span class="box" style=${styleMap({ "--unit": unit?.length ?? 0 })}>
      <input id=${key} type="text" autocomplete="off" spellcheck="false" placeholder=${automatic ? "auto" : nothing}
        aria-describedby="${key}-help" aria-invalid=${this.refused || this.unreadable !== undefined}
        .value=${this.unreadable ?? (typeof this.value === "number" ? editableNumber(this.value) : "")} @change=${enter}>
      ${unit ? html`<span class="unit">${unit}</span>` : nothing}
    </span>`;
  }

  private slider(slider: Slider): TemplateResult {
    const { key, name, unit } = this.parameter;
    const { min, max, step, ...track } = trackOf(slider);
    const value = typeof this.value === "number" ? this.value : 0;
    const move = (event: Event): void =>
      this.onEdit?.(track.value((event.target as HTMLInputElement).valueAsNumber), event.type === "input");
    // A drag that ends where it began fires no `change`.
    const release = (): void => this.onEdit?.(this.value, false);
    return html`<input type="range" min=${min} max=${max} step=${step} .value=${live(String(track.position(value)))}
      aria-label=${name} aria-valuetext=${withUnit(formatNumber(value), unit)} aria-describedby="${key}-help"
      @input=${move} @change=${move} @pointerup=${release} @pointercancel=${release}>`;
  }
}

if (!customElements.get("stokes-control")) customElements.define("stokes-control", Control);
