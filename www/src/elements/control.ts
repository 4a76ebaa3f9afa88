// <stokes-control>: the label, inputs and explanation of one parameter. It is a part of <stokes-lab>, which styles it.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { follow, sharesOf } from "../host/pointer";
import { withUnit } from "../model/labels";
import { editableNumber, formatNumber } from "../model/numbers";
import { type Parameter, type Slider, trackOf, type Value } from "../model/parameter";
import { readNumber } from "../model/typed-number";
import { nameOf } from "./values";

/** The width of a slider's thumb, as in control.css. */
const THUMB = 16;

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
  /** What was typed and why it was not taken, if it is not one number. */
  declare private unreadable: { text: string; complaint: string } | undefined;
  onEdit?: (value: Value, dragging: boolean) => void;

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("value")) this.unreadable = undefined;
  }

  protected override render(): TemplateResult {
    const { key, help, slider, options, automatic } = this.parameter;
    const input = options ? this.menu(options) : slider || automatic ? this.box() : this.toggle();
    const complaint = html`<span role="alert">${this.unreadable?.complaint}</span>`;
    return html`
      <label for=${key}>${nameOf(this.parameter)}</label>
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
      const { value, complaint } = readNumber(text);
      this.unreadable = complaint && (text || !automatic) ? { text, complaint } : undefined;
      if (this.unreadable === undefined) this.onEdit?.(value, false);
    };
    return html`<span class="box" .style="--unit: ${unit?.length ?? 0}">
      <input id=${key} type="text" autocomplete="off" spellcheck="false" placeholder=${automatic ? "auto" : nothing}
        aria-describedby="${key}-help" aria-invalid=${this.refused || this.unreadable !== undefined}
        .value=${this.unreadable?.text ?? (typeof this.value === "number" ? editableNumber(this.value) : "")} @change=${enter}>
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
    // A browser's own slider jumps to any finger that lands on it. So on a touch screen the track takes the pointer.
    const slide = (event: MouseEvent, dragging: boolean): void => {
      const input = this.querySelector("[type=range]") as HTMLInputElement;
      const share = (sharesOf(input, event)[0] * input.offsetWidth - THUMB / 2) / (input.offsetWidth - THUMB);
      // The input rounds this to its steps, within its ends.
      input.valueAsNumber = min + share * (max - min);
      this.onEdit?.(track.value(input.valueAsNumber), dragging);
    };
    const isOnTrack = ({ target, currentTarget }: Event): boolean => target === currentTarget;
    const grab = (start: PointerEvent): void => {
      if (isOnTrack(start)) follow(start, { sideways: true, move: (event) => slide(event, true), end: release });
    };
    return html`<div class="track" @pointerdown=${grab} @click=${(tap: MouseEvent) => isOnTrack(tap) && slide(tap, false)}>
      <input type="range" min=${min} max=${max} step=${step} .value=${live(String(track.position(value)))}
        aria-label=${name} aria-valuetext=${withUnit(formatNumber(value), unit)} aria-describedby="${key}-help"
        @input=${move} @change=${move} @pointerup=${release} @pointercancel=${release}>
    </div>`;
  }
}

if (!customElements.get("stokes-control")) customElements.define("stokes-control", Control);
