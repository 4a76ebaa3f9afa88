// An exercise in the row above the charts: the box for the student's seed, and what there is to say.

import { html, type TemplateResult } from "lit";
import type { Fitting } from "../fitting";
import { canonical, type Exercise, hasSeed, mayReveal } from "./draws";
import { faultOf } from "./faults";

export function seedBox(fitting: Fitting, { seed = "" }: Exercise): TemplateResult {
  const enter = ({ target }: Event): void => {
    const typed = (target as HTMLInputElement).value.trim();
    if (canonical(typed) !== canonical(seed)) fitting.setSeed(typed || undefined);
  };
  return html`<label class="seed">Your name or number
    <input type="text" autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="go" .value=${String(seed)} @change=${enter}>
  </label>`;
}

export function exerciseNote(exercise: Exercise): string | undefined {
  if (faultOf(exercise)) return undefined;
  if (!hasSeed(exercise))
    return "Type your name or number and press Enter, for an observation of your own. Then fit it with the sliders.";
  return exercise.reveal && !mayReveal(exercise)
    ? "The true values stay hidden: “reveal” has to be the password of the exercise's “lock”, or true if it has none."
    : undefined;
}
