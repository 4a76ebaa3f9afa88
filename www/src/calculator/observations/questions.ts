// What a file leaves open, as controls. Each shows our guess until it is answered, and the engine's reason for it.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type {
  ColumnRole,
  Inspection,
  Normalization,
  Reading,
  SignalUnit,
  WavelengthScale,
  WavelengthUnit,
} from "../../generated/types";
import type { Parameter, Value } from "../../model/parameter";

type Key = keyof Reading;
export type Answer = (key: Key, value: unknown, dragging?: boolean) => void;

const SCALES: Record<WavelengthScale, string> = { air: "In air", vacuum: "In vacuum", x: "A slab's x" };
const LENGTHS: Record<WavelengthUnit, string> = { angstrom: "Å", milliangstrom: "mÅ", nm: "nm" };
const NORMALIZATIONS: Record<Normalization, string> = {
  continuum: "The continuum",
  "disc-centre": "Disc-centre continuum",
  peak: "The peak of I",
  arbitrary: "Counts, or unknown",
  model: "The model's own",
};
// biome-ignore format: these read as a list
const ROLES: Record<ColumnRole, string> = {
  wavelength: "Wavelength", i: "I", q: "Q", u: "U", v: "V",
  "sigma-i": "σ of I", "sigma-q": "σ of Q", "sigma-u": "σ of U", "sigma-v": "σ of V",
  mu: "μ", azimuth: "Azimuth", skip: "Skip",
};

type Form = Omit<Parameter, "key" | "help">;

function signal(name: string): Form {
  const units: Record<SignalUnit, string> = {
    stokes: `${name}, in the unit of I`,
    "stokes-percent": `${name}, times 100`,
    fraction: `${name}/I, a fraction`,
    percent: `${name}/I, in per cent`,
  };
  return { name: `${name} is given as`, options: Object.entries(units) };
}

function formsOf({ parts, questions }: Inspection): Partial<Record<Key, Form>> {
  const options = parts.map(({ hdu, description }): [Value, string] => [hdu, `${hdu}: ${description}`]);
  const isOpen = questions.some(({ key }) => key === "hdu");
  return {
    hdu: { name: "HDU of the profiles", options: isOpen ? options : [[undefined, "The evident one"], ...options] },
    wavelengthHdu: { name: "HDU of the wavelengths", options },
    scale: { name: "Wavelengths", options: Object.entries(SCALES) },
    wavelengthUnit: { name: "Unit of wavelength", options: Object.entries(LENGTHS) },
    origin: { name: "Offsets count from", unit: "Å", automatic: true },
    q: signal("Q"),
    u: signal("U"),
    v: signal("V"),
    mu: { name: "Viewing angle", symbol: "μ", slider: { min: 0, max: 1, step: 0.01 } },
    azimuth: { name: "Viewing azimuth", symbol: "χ", unit: "°", slider: { min: -180, max: 180, step: 1 } },
    positiveQ: { name: "Positive Q, from the limb", unit: "°", slider: { min: -180, max: 180, step: 5 } },
    normalization: { name: "Unit of intensity", options: Object.entries(NORMALIZATIONS) },
  };
}

function group(title: string, reason: string, inputs: TemplateResult[]): TemplateResult {
  return html`<fieldset><legend>${title}</legend><div class="row">${inputs}</div><p class="help">${reason}</p></fieldset>`;
}

function columns(roles: ColumnRole[], reason: string, answer: Answer): TemplateResult {
  const menus = roles.map((role, place) => {
    const choose = ({ target }: Event): void =>
      answer("columns", roles.with(place, (target as HTMLSelectElement).value as ColumnRole));
    return html`<select aria-label="Column ${place + 1}" @change=${choose}>
      ${Object.entries(ROLES).map(([value, label]) => html`<option value=${value} .selected=${live(value === role)}>${label}</option>`)}
    </select>`;
  });
  return group("Columns", reason, menus);
}

function counter(label: string, value: number, least: number, choose: (value: number) => void): TemplateResult {
  const step = (text: string, name: string, to: number): TemplateResult =>
    html`<button aria-label="${name}: ${label}" ?disabled=${to < least} @click=${() => choose(to)}>${text}</button>`;
  const type = ({ target }: Event): void => {
    const box = target as HTMLInputElement;
    if (box.reportValidity()) choose(Number(box.value));
  };
  return html`<span class="counter">${step("−", "Previous", value - 1)}
    <input type="text" inputmode="numeric" required pattern="\\d{1,9}" size="4" aria-label=${label} .value=${String(value)} @change=${type}>
    ${step("+", "Next", value + 1)}</span>`;
}

/** Those of the file, and two that one may always want to change: which HDU, and a μ that the file states. */
function reasonsOf({ questions, parts, observation: { rays } }: Inspection): Map<Key, string> {
  const reasons = new Map(questions.map(({ key, reason }) => [key as Key, reason]));
  if (!reasons.has("mu") && rays.length === 1 && rays[0]?.mu !== undefined) reasons.set("mu", "The file states it.");
  return parts.length > 1
    ? new Map([["hdu", "The file leaves no doubt, but another can be tried."], ...reasons])
    : reasons;
}

/** `answers` may be ahead of the inspection, or have been refused. */
export function questions(inspection: Inspection, answers: Reading, answer: Answer): TemplateResult[] {
  const reading: Reading = { mu: inspection.observation.rays[0]?.mu, ...inspection.reading, ...answers };
  const forms = formsOf(inspection);
  return [...reasonsOf(inspection)].map(([key, help]) => {
    const { columns: roles = [], pixel = [], curve = 1 } = reading;
    if (key === "columns") return columns(roles, help, answer);
    if (key === "curve") return group("Curve", help, [counter("Curve", curve, 1, (next) => answer(key, next))]);
    if (key === "pixel") {
      const along = (index: number, axis: number): TemplateResult =>
        counter(`Pixel index ${axis + 1}`, index, 0, (next) => answer(key, pixel.with(axis, next)));
      return group("Pixel", help, pixel.map(along));
    }
    const form = forms[key];
    if (!form) return html`<p class="help">${help}</p>`;
    return html`<stokes-control data-key="reading.${key}" .parameter=${{ ...form, key: `reading.${key}`, help }} .value=${reading[key]}
      .refused=${false} .onEdit=${(value: Value, dragging: boolean) => answer(key, value, dragging)}></stokes-control>`;
  });
}
