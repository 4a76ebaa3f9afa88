// The row above the charts: what the points are, what a drag does, and the fit's button and progress.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { swatch } from "../charts/legend";
import type { FitProgress, Observation } from "../generated/types";
import { formatNumber } from "../model/numbers";
import type { Context } from "../panels/panel";
import { exerciseOf } from "./exercise/draws";
import { faultOf } from "./exercise/faults";
import { exerciseNote, seedBox } from "./exercise/seed";
import type { Drag, Fitting } from "./fitting";
import { lackingNoise, matches, suits } from "./matching";
import { nameOf, styleOf } from "./points";

const DRAGS: Record<Drag, string> = { zoom: "Zoom", mask: "Mask", noise: "Noise window" };
const STAGES: Record<FitProgress["stage"], string> = {
  search: "Searching…",
  descent: "Descending…",
  refinement: "Refining…",
  map: "Mapping χ²…",
  spread: "Refitting…",
};

function dragMenu(fitting: Fitting): TemplateResult {
  return html`<div class="chips drags" role="radiogroup" aria-label="What a drag on a profile does">
    <span class="help" aria-hidden="true">Drag to</span>
    ${Object.entries(DRAGS).map(([drag, label]) => {
      const choose = (): void => {
        fitting.drag = drag as Drag;
      };
      return html`<label><input type="radio" name="drag" .checked=${live(fitting.drag === drag)} @change=${choose}>${label}</label>`;
    })}
  </div>`;
}

/** One button starts and cancels, so that the keyboard keeps its place. */
function runner(fitting: Fitting): TemplateResult {
  const { running, observed } = fitting;
  const { stage, fraction = 0, best } = running?.progress ?? {};
  const chiSquare = running?.work === "fit" ? best?.chiSquare : observed.comparison?.output.solutions[0]?.chiSquare;
  const button = html`<button class=${running ? "" : "primary"} ?disabled=${!running && !fitting.inputFor("fit")}
    @click=${() => (running ? fitting.keepBest() : fitting.run("fit"))}>${running ? "Cancel" : "Fit"}</button>`;
  return html`<div class="runner">
    ${running ? html`<span>${stage ? STAGES[stage] : "Starting…"}</span> <progress aria-label="Progress of the fit" value=${fraction}></progress>` : nothing}
    ${chiSquare === undefined ? nothing : html`<span>χ² = <b>${formatNumber(chiSquare)}</b> per point</span>`}
    ${running || fitting.figure.panels.includes("fit") ? button : nothing}
  </div>`;
}

/** What stands between this observation and a fit. */
function advice(fitting: Fitting, observation: Observation): TemplateResult | string | undefined {
  const { problem, fit, panels } = fitting.figure;
  if (!suits(observation, problem)) {
    return observation.scale === "x"
      ? "The observation is in Doppler widths, and needs a slab."
      : "The observation is in ångströms, and needs an atmosphere or a cloud.";
  }
  if (!matches(problem, observation)) {
    return html`The observation has another line of sight or unit than the model, and a fit uses the observation's.
      <button @click=${() => fitting.take()}>Match it</button>`;
  }
  const lacking = lackingNoise(observation, fit).map((stokes) => stokes.toUpperCase());
  if (!lacking.length || !panels.includes("fit")) return undefined;
  return `A fit needs the noise of ${lacking.join(", ")}. Drag across a quiet stretch of a profile, or give it under “Masks and noise”.`;
}

export function observationBar(fitting: Fitting, { figure }: Context): TemplateResult {
  const { observation, questions = [] } = fitting.observed.inspectionOf(figure) ?? {};
  const guesses = questions.filter(({ answered }) => !answered).map(({ reason }) => reason);
  const exercise = exerciseOf(figure);
  const notes = [...guesses, exercise && exerciseNote(exercise), observation && advice(fitting, observation)].filter(
    Boolean,
  );
  const failure = (exercise && faultOf(exercise)) ?? fitting.failure;
  return html`
    <div class="observation-bar">
      ${exercise ? seedBox(fitting, exercise) : nothing}
      <span class="observed">${observation ? html`${swatch(styleOf(0, observation))} ${nameOf(observation)}` : nothing}</span>
      ${figure.panels.includes("fit") && !exercise ? dragMenu(fitting) : nothing}
      ${figure.panels.includes("fit") || fitting.running || exercise ? runner(fitting) : nothing}
    </div>
    <div role="status">${notes.map((note) => html`<p class="message advice">${note}</p>`)}</div>
    <div role="alert">${failure ? html`<p class="message error">${failure}</p>` : nothing}</div>`;
}
