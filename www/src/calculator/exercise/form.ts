// The first half of the dialog: what is hidden, and how it is observed.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { chips } from "../../elements/chips";
import { lockOf } from "../../fitting/exercise/draws";
import { MOST_HIDDEN } from "../../fitting/exercise/faults";
import { describeKey } from "../../fitting/keys";
import { SHORTEST_IN_AIR } from "../../fitting/simulation";
import { MAX_POINTS } from "../../model/attributes";
import { type HiddenRange, kindOf, STOKES, type Stokes } from "../../model/figure";
import { editableNumber } from "../../model/numbers";
import { readNumber } from "../../model/typed-number";
import { bare, type Help, hideable, type Plan, rangeFor } from "./plan";

const HELP: Record<Help, string> = {
  none: "do nothing more",
  fit: "run the fit",
  truth: "run the fit, and see the true values",
};

/** What a box holds that is no number, by the box's name. The plan keeps its last good value meanwhile. */
export type Slips = Record<string, { text: string; complaint: string }>;

export interface Form {
  plan: Plan;
  slips: Slips;
  change(changes: Partial<Plan>, slips?: Slips): void;
}

/** The first reason why this plan makes no exercise. The engine may have others. */
export function faultIn({ plan, slips }: Form): string | undefined {
  const { hidden, signals, noise, window, points, password, problem } = plan;
  const [slip] = Object.entries(slips);
  const ranges = Object.entries(hidden);
  const [reversed] = ranges.find(([, [low, high]]) => low >= high) ?? [];
  if (slip) return `${slip[0]}: ${slip[1].complaint}`;
  if (ranges.length === 0 || ranges.length > MOST_HIDDEN) return `Hide 1 to ${MOST_HIDDEN} values.`;
  if (reversed) return `${describeKey(reversed, bare(problem)).name}: its least value has to be below its most.`;
  if (signals.length === 0) return "Choose at least one signal.";
  if (noise < 1e-9 || noise > 1) return "Noise: it has to be between 1e-9 and 1.";
  if (window[0] >= window[1]) return "Window: its start has to be below its end.";
  if (!Number.isInteger(points) || points < 2 || points > MAX_POINTS)
    return `Points: it has to be a whole number from 2 to ${MAX_POINTS}.`;
  if (password.trim()) return undefined;
  return plan.lock
    ? "Type this exercise's password, for its answer key. Any other password makes a new exercise."
    : "Choose a password.";
}

export function doubtIn({ lock, password }: Plan): string | undefined {
  return lock && password.trim() && lockOf(password) !== lock
    ? "This is not the password of the exercise that is open. It makes a new exercise, with other values."
    : undefined;
}

function numberBox(form: Form, name: string, value: number, take: (value: number) => Partial<Plan>): TemplateResult {
  const { [name]: slip, ...others } = form.slips;
  const enter = ({ target }: Event): void => {
    const text = (target as HTMLInputElement).value;
    const { value: typed, complaint } = readNumber(text);
    if (complaint === undefined) form.change(take(typed), others);
    else form.change({}, { ...others, [name]: { text, complaint } });
  };
  return html`<input type="text" autocomplete="off" spellcheck="false" aria-label=${name} aria-invalid=${Boolean(slip)}
    .value=${slip?.text ?? editableNumber(value)} @change=${enter}>`;
}

function rangeRow(form: Form, key: string, [low, high]: HiddenRange): TemplateResult {
  const { hidden, problem } = form.plan;
  const { name, unit } = describeKey(key, bare(problem));
  const isLog = hideable(problem).some((each) => each.key === key && !each.slider?.step);
  const within = (least: number, most: number): Partial<Plan> => ({
    hidden: { ...hidden, [key]: isLog && least > 0 ? [least, most, "log"] : [least, most] },
  });
  return html`<div class="field"><span>${name}</span><span class="ends">
    ${numberBox(form, `${name}, least`, low, (least) => within(least, high))} to
    ${numberBox(form, `${name}, most`, high, (most) => within(low, most))} ${unit ?? nothing}
  </span></div>`;
}

export function hiddenFields(form: Form): TemplateResult {
  const { hidden, problem } = form.plan;
  const offered = hideable(problem);
  const keys = [...new Set([...offered.map(({ key }) => key), ...Object.keys(hidden)])];
  const nameOf = (key: string): string => describeKey(key, bare(problem)).name;
  const choose = (chosen: string[]): void => {
    const first = Object.fromEntries(offered.map((each) => [each.key, rangeFor(each, problem)]));
    const gone = keys.filter((key) => !chosen.includes(key)).map((key) => `${nameOf(key)}, `);
    const slips = Object.entries(form.slips).filter(([name]) => !gone.some((start) => name.startsWith(start)));
    const ranges = chosen.map((key) => [key, hidden[key] ?? first[key]]);
    form.change({ hidden: Object.fromEntries(ranges) }, Object.fromEntries(slips));
  };
  const named = keys.map((key): [string, string] => [key, nameOf(key)]);
  return html`
    ${chips("Hidden values", named, Object.keys(hidden), choose)}
    <div class="fields">${repeat(
      Object.entries(hidden),
      ([key]) => key,
      ([key, range]) => rangeRow(form, key, range),
    )}</div>`;
}

export function observationFields(form: Form): TemplateResult {
  const { plan, change } = form;
  const [from, to] = plan.window;
  const unit = kindOf(plan.problem) === "slab" ? "in x" : `Å in ${from < SHORTEST_IN_AIR ? "vacuum" : "air"}`;
  const signals = STOKES.map((stokes): [Stokes, string] => [stokes, stokes.toUpperCase()]);
  const textOf = ({ target }: Event): string => (target as HTMLInputElement).value;
  return html`
    ${chips("Signals", signals, plan.signals, (chosen) => change({ signals: chosen }))}
    <div class="fields">
      <div class="field"><span>Window</span><span class="ends">
        ${numberBox(form, "Window, start", from, (start) => ({ window: [start, to] }))} to
        ${numberBox(form, "Window, end", to, (end) => ({ window: [from, end] }))} ${unit}
      </span></div>
      <div class="field"><span>Points</span><span class="ends">${numberBox(form, "Points", plan.points, (points) => ({ points }))} evenly spaced</span></div>
      <div class="field"><span>Noise</span><span class="ends">${numberBox(form, "Noise", plan.noise, (noise) => ({ noise }))} of the peak of I</span></div>
      <label class="field"><span>Students may then</span>
        <select @change=${(event: Event) => change({ help: textOf(event) as Help })}>
          ${Object.entries(HELP).map(([help, words]) => html`<option value=${help} .selected=${live(help === plan.help)}>${words}</option>`)}
        </select>
      </label>
      <label class="field"><span>Password</span>
        <input type="text" autocomplete="off" autocapitalize="off" spellcheck="false" aria-describedby="exercise-password"
          .value=${plan.password} @change=${(event: Event) => change({ password: textOf(event).trim() })}>
      </label>
    </div>
    <p class="help" id="exercise-password">Keep the password: the values are drawn from it, and you need it for a later answer
      key. Use none of your real ones. A link holds it only if students may see the true values.</p>`;
}
