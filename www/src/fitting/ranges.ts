// The masks and the noise window as a list, with a way to type one and to remove each.

import { html, nothing, type TemplateResult } from "lit";
import { coloursOf, type Range } from "../charts/plot";
import type { Observation } from "../generated/types";
import { kindOf } from "../model/figure";
import { readNumber } from "../model/typed-number";
import type { Fitting } from "./fitting";
import { BAND_STYLES } from "./points";

function unitOf({ scale }: Observation): string {
  return scale === "x" ? "Doppler widths" : `Å in ${scale}`;
}

function item(name: string, style: number, range: Range, unit: string, remove: () => void): TemplateResult {
  const text = `${name} ${range.join(" to ").replaceAll("-", "−")}`;
  const press = ({ currentTarget }: Event): void => {
    // The button goes away, and the keyboard must not lose its place.
    (currentTarget as Element)
      .closest(".fit")
      ?.querySelector<HTMLElement>(".noise summary")
      ?.focus({ preventScroll: true });
    remove();
  };
  return html`<li .style="border-color: light-dark(${coloursOf(style).join()})">${text} ${unit}
    <button class="quiet" aria-label="Remove: ${text}" @click=${press}>×</button></li>`;
}

export function rangeList(fitting: Fitting): TemplateResult | typeof nothing {
  const { masks = [], noise: { window, ...sigmas } = {} } = fitting.figure.fit ?? {};
  const unit = kindOf(fitting.figure.problem) === "slab" ? "" : "Å";
  if (!window && masks.length === 0) return nothing;
  return html`<ul class="ranges" aria-label="Masks and noise window">
    ${window ? item("Noise from", BAND_STYLES.noise, window, unit, () => fitting.set({ noise: sigmas })) : nothing}
    ${masks.map((mask) => item("Mask", BAND_STYLES.mask, mask, unit, () => fitting.set({ masks: masks.filter((other) => other !== mask) })))}
  </ul>`;
}

/** The browser shows what is wrong with a box. */
function typedRange(form: HTMLFormElement): Range | undefined {
  const boxes = [...form.querySelectorAll("input")];
  const [from = Number.NaN, to = Number.NaN] = boxes.map((box) => {
    const { value, complaint = "" } = readNumber(box.value);
    box.setCustomValidity(complaint);
    return value;
  });
  if (from === to) boxes[1]?.setCustomValidity("The two ends are the same.");
  return form.reportValidity() ? [Math.min(from, to), Math.max(from, to)] : undefined;
}

export function rangeForm(fitting: Fitting, observation: Observation): TemplateResult {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    const range = typedRange(form);
    if (!range) return;
    const { masks = [], noise } = fitting.figure.fit ?? {};
    const isMask = (event.submitter as HTMLButtonElement | null)?.value !== "noise";
    fitting.set(isMask ? { masks: [...masks, range] } : { noise: { ...noise, window: range } });
    form.reset();
  };
  return html`<form class="actions" novalidate @submit=${submit}>
    ${["From", "To"].map((end) => html`<label>${end} <input type="text" autocomplete="off" size="9"></label>`)}
    <span class="help">${unitOf(observation)}</span>
    <button>Add a mask</button>
    <button value="noise">Set the noise window</button>
  </form>`;
}
