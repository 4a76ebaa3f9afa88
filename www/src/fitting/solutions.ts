// What a fit has found: each minimum with a button that takes it, and how far to trust it.

import { html, nothing, type TemplateResult } from "lit";
import { dataTable } from "../charts/table";
import { lowered } from "../elements/values";
import type { BestSoFar, Fit, FitSolution } from "../generated/types";
import { download } from "../host/download";
import type { Figure } from "../model/figure";
import { formatNumber } from "../model/numbers";
import { parameterFor } from "../model/parameters";
import { problemFile, profilesFile } from "./exports";
import type { Fitting } from "./fitting";
import { describeKey, fixed, inWords, isShown, measured } from "./keys";

const AMBIGUITIES = { "180": "180° ambiguity", "van-vleck": "Van Vleck ambiguity" };

type Best = BestSoFar & Partial<Pick<FitSolution, "errors">>;

function valueList({ values, errors }: Best, keys: string[], figure: Figure): TemplateResult {
  const inOrder = [...new Set([...keys, ...Object.keys(values)])].filter((key) => key in values);
  return html`<dl>${inOrder.map((key) => {
    const { name = key, symbol = name, unit } = parameterFor(key, figure.problem) ?? {};
    return html`<div data-key=${key}><dt title=${name}>${lowered(symbol)}</dt> <dd>${measured(values[key] ?? 0, errors?.[key], unit)}</dd></div>`;
  })}</dl>`;
}

interface Entry {
  title: string;
  best: Best;
  verdict?: string;
  warnings?: string[];
}

function entry(fitting: Fitting, { title, best, verdict, warnings = [] }: Entry, place: number): TemplateResult {
  const { figure, running } = fitting;
  const shown = isShown(best.values, figure);
  const verb = shown ? "Shown" : "Take";
  const take = html`<button aria-label="${verb} solution ${place + 1}: ${title}" aria-current=${shown}
    @click=${() => fitting.take(best.values)}>${verb}</button>`;
  return html`<li>
    <div class="verdict"><b>${title}</b> <span class="help">χ² = ${formatNumber(best.chiSquare, 4)}${verdict}</span></div>
    <div>
      ${valueList(best, fitting.inputFor("fit")?.free ?? [], figure)}
      ${warnings.map((warning) => html`<p class="help doubt">${inWords(warning, figure)}</p>`)}
    </div>
    ${running?.work === "fit" ? nothing : take}
  </li>`;
}

function entryOf(solution: FitSolution, place: number, common: string[]): Entry {
  const { ambiguity, explains, excess, warnings } = solution;
  return {
    title: place === 0 ? "Best fit" : ambiguity ? AMBIGUITIES[ambiguity] : "Another minimum",
    best: solution,
    verdict: place === 0 ? "" : explains ? ", as good" : `, worse by ${formatNumber(excess, 2)} in all`,
    warnings: warnings.filter((warning) => !common.includes(warning)),
  };
}

function correlations({ free }: Fit, solution: FitSolution, figure: Figure): TemplateResult {
  const symbols = free.map((key) => describeKey(key, figure).symbol);
  const cell = (value: number | null): string => (value === null ? "–" : fixed(value, 2));
  const rows = solution.correlations.map((row, index) => [symbols[index] ?? "", ...row.map(cell)]);
  return html`<details><summary>Correlations</summary>${dataTable("Correlations", ["Key", ...symbols], rows)}</details>`;
}

function spread({ free, spread }: Fit, figure: Figure): TemplateResult | typeof nothing {
  if (!spread) return nothing;
  const head = free
    .map((key) => describeKey(key, figure))
    .map(({ symbol, unit }) => (unit ? `${symbol} (${unit})` : symbol));
  const rows = spread.variants.map(({ label, values, chiSquare }) => [
    label,
    ...[...free.map((key) => values[key] ?? Number.NaN), chiSquare].map((value) => formatNumber(value)),
  ]);
  const ranges = free.map((key) => spread.ranges[key]?.map((end) => formatNumber(end)).join(" to ") ?? "");
  return dataTable("Spread", ["Refitted with", ...head, "χ²"], [...rows, ["Spread", ...ranges, ""]]);
}

/** For the solution on show, or else the best. */
function particulars(fitting: Fitting, fit: Fit): TemplateResult | typeof nothing {
  const { figure, found } = fitting;
  const solution = fit.solutions.find((other) => isShown(other.values, figure)) ?? fit.solutions[0];
  if (!solution) return nothing;
  return html`
    <div class="actions">
      <button @click=${() => download("fitted-problem.json", problemFile(solution))}>Save the problem</button>
      <button @click=${() => download("fitted-profiles.csv", profilesFile(fit, solution))}>Save the profiles</button>
      <button @click=${() => download("fit.json", `${JSON.stringify(fit)}\n`)}>Save the whole fit</button>
      <button title="Fits again with other smoothing, μ, redistribution and atmosphere" @click=${() => fitting.run("spread")}>Find the spread</button>
    </div>
    ${found.spread ? spread(found.spread.fit, figure) : nothing}
    ${solution.correlations.length > 1 ? correlations(fit, solution, figure) : nothing}`;
}

const INVITATION = "Press Fit, to search for every field that explains the observation.";

/** `said` is the warnings that need not be repeated. */
export function solutions(fitting: Fitting, invitation = INVITATION, said: string[] = []): TemplateResult {
  const { figure, running, kept } = fitting;
  const fit = fitting.found.fit?.fit;
  const all = fit?.solutions ?? [];
  const common = all[0]?.warnings.filter((warning) => all.every(({ warnings }) => warnings.includes(warning))) ?? [];
  const warnings = [...new Set([...(fit?.warnings ?? []), ...common])].filter((warning) => !said.includes(warning));
  const best = (running?.work === "fit" && running.progress?.best) || kept;
  const entries = best
    ? [{ title: kept ? "Best when cancelled" : "Best so far", best }]
    : all.map((solution, place) => entryOf(solution, place, common));
  const count = `${all.length} ${all.length === 1 ? "minimum" : "minima"}, from ${fit?.points} points and ${fit?.solves} solves.`;
  const summary = fit
    ? `${count} χ² is per point.${fitting.isStale("fit") ? " The settings have changed since." : ""}`
    : kept
      ? "Cancelled. A fit that ends has errors too."
      : !running && invitation;
  return html`
    <p class="help" role="status">${summary || nothing}</p>
    ${entries.length ? html`<ol class="solutions" aria-label="Solutions">${entries.map((each, place) => entry(fitting, each, place))}</ol>` : nothing}
    ${warnings.map((warning) => html`<p class="message">${inWords(warning, figure)}</p>`)}
    ${fit ? particulars(fitting, fit) : nothing}`;
}
