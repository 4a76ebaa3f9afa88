// The end of an exercise: the values found by hand, beside the fitted and, where that is allowed, the true ones.

import { html, nothing, type TemplateResult } from "lit";
import { nameOf } from "../../elements/values";
import type { FitSolution } from "../../generated/types";
import { withUnit } from "../../model/labels";
import { formatNumber } from "../../model/numbers";
import { parameterFor } from "../../model/parameters";
import type { Fitting } from "../fitting";
import { isShown, measured } from "../keys";
import { solutions } from "../solutions";
import { type Exercise, hiddenValues, mayReveal } from "./draws";

const INVITATION = "Move the sliders until χ² is near 1 and the residuals look like noise. Then press Fit, to compare.";
/** A solution agrees with the truth if no key is off by more than so many of its errors. */
const AGREEMENT = 3;

/** The largest miss of any key, in its errors. An azimuth comes round. */
function missOf({ values, errors }: FitSolution, truth: Record<string, number>): number {
  const misses = Object.entries(truth).map(([key, value]) => {
    const apart = Math.abs((values[key] ?? value) - value);
    const round = key.endsWith("azimuth") ? Math.min(apart % 360, 360 - (apart % 360)) : apart;
    return round / (errors[key] || Number.POSITIVE_INFINITY);
  });
  return Math.max(...misses);
}

function verdict(all: FitSolution[], shown: FitSolution, truth: Record<string, number>): string {
  if (missOf(shown, truth) <= AGREEMENT) return "The fit is within three of its errors of every true value.";
  const place = all.findIndex((other) => missOf(other, truth) <= AGREEMENT);
  return place < 0
    ? `No solution is within three of its errors of every true value. This one misses by ${formatNumber(missOf(shown, truth), 2)}.`
    : `This is not the true solution: number ${place + 1} in the list below is. Compare their χ².`;
}

function comparison(fitting: Fitting, exercise: Exercise): TemplateResult | typeof nothing {
  const { figure, byHand, revealed } = fitting;
  const all = fitting.found.fit?.fit.solutions ?? [];
  const shown = all.find(({ values }) => isShown(values, figure)) ?? all[0];
  if (!byHand || !shown) return nothing;
  const truth = revealed && mayReveal(exercise) ? hiddenValues(exercise) : undefined;
  const rows = Object.entries(byHand.values).map(([key, own]) => {
    const parameter = parameterFor(key, figure.problem);
    const plain = (value?: number): string =>
      value === undefined ? "–" : withUnit(formatNumber(value, 7), parameter?.unit);
    return html`<tr data-key=${key}>
      <th scope="row">${parameter ? nameOf(parameter) : key}</th>
      <td>${plain(own)}</td>
      <td>${measured(shown.values[key] ?? 0, shown.errors[key], parameter?.unit)}</td>
      ${truth ? html`<td>${plain(truth[key])}</td>` : nothing}
    </tr>`;
  });
  return html`
    <table class="outcome" aria-label="Your values and the fit's">
      <thead><tr>
        ${["Quantity", "By hand", "Fitted", ...(truth ? ["True"] : [])].map((head) => html`<th scope="col">${head}</th>`)}
      </tr></thead>
      <tbody>
        ${rows}
        <tr>
          <th scope="row">χ² per point</th>
          ${[byHand, shown].map(({ chiSquare = Number.NaN }) => html`<td>${formatNumber(chiSquare)}</td>`)}
          ${truth ? html`<td></td>` : nothing}
        </tr>
      </tbody>
    </table>
    <div class="actions">
      <button @click=${() => fitting.take(byHand.values)}>Back to my values</button>
      ${mayReveal(exercise) ? html`<button aria-pressed=${revealed} @click=${() => fitting.toggleTruth()}>Show the true values</button>` : nothing}
    </div>
    <p class="judgement" role="status">${truth ? verdict(all, shown, truth) : nothing}</p>`;
}

export function outcome(fitting: Fitting, exercise: Exercise): TemplateResult {
  return html`${comparison(fitting, exercise)} ${solutions(fitting, INVITATION, fitting.observed.ownWarnings)}`;
}
