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

export function exerciseNotes({ observed }: Fitting, exercise: Exercise): string[] {
  if (faultOf(exercise)) return [];
  if (!hasSeed(exercise))
    return ["Type your name or number and press Enter, for an observation of your own. Then fit it with the sliders."];
  const warnings = observed.truthOf(exercise)?.warnings ?? [];
  const known = observed.ownWarnings.map(withoutNumbers);
  const news = warnings.map(withoutNumbers).filter((warning) => !known.includes(warning));
  return [
    ...news.map((warning) => `Of the hidden model, with its numbers left out: ${warning}`),
    ...(exercise.reveal && !mayReveal(exercise)
      ? [
          "The true values stay hidden: “reveal” has to be the password of the exercise's “lock”, or true if it has none.",
        ]
      : []),
  ];
}

function withoutNumbers(warning: string): string {
  return warning.replace(/\d+(\.\d+)?(e[+-]?\d+)?/g, "…");
}
