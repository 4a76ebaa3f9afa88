// The panel of a fit: its solutions, and then its free keys, bounds, masks, noise and weights.

import { html, type TemplateResult } from "lit";
import type { Range } from "../charts/plot";
import { chips } from "../elements/chips";
import type { Observation } from "../generated/types";
import type { Stokes } from "../model/figure";
import { boundsOf, formatNumber } from "../model/numbers";
import { type Parameter, type Slider, trackOf, type Value } from "../model/parameter";
import { exerciseOf } from "./exercise/draws";
import { outcome } from "./exercise/outcome";
import type { Fitting } from "./fitting";
import { describeKey, freeable, freeKeys } from "./keys";
import { observedStokes } from "./matching";
import { rangeForm, rangeList } from "./ranges";
import { solutions } from "./solutions";

type Change = (value: Value) => Parameters<Fitting["set"]>[0];

function control(fitting: Fitting, parameter: Parameter, value: Value, change: Change): TemplateResult {
  const edit = (next: Value, dragging: boolean): void => fitting.set(change(next), { source: "", dragging });
  return html`<stokes-control data-key=${parameter.key} .parameter=${parameter} .value=${value} .refused=${false}
    .onEdit=${edit}></stokes-control>`;
}

function weight(fitting: Fitting, stokes: Stokes): TemplateResult {
  const parameter: Parameter = {
    key: `fit.weights.${stokes}`,
    name: `Weight of ${stokes.toUpperCase()}`,
    help: "Multiplies its part of χ². At 0 it is left out.",
    slider: { min: 1e-4, max: 100, zero: true },
  };
  return control(fitting, parameter, fitting.figure.fit?.weights?.[stokes] ?? 1, (value) => ({
    weights: { ...fitting.figure.fit?.weights, [stokes]: value },
  }));
}

function noise(fitting: Fitting, { rays }: Observation, stokes: Stokes): TemplateResult {
  const signals = rays.flatMap((ray) => ray[stokes] ?? []);
  const ends = boundsOf(signals.flatMap(({ sigma = [] }) => sigma)).filter(Number.isFinite);
  const present = [...new Set(ends.map((end) => formatNumber(end, 2)))].join(" to ");
  const parameter: Parameter = {
    key: `fit.noise.${stokes}`,
    name: `Noise of ${stokes.toUpperCase()}${signals[0]?.fractional ? "/I" : ""}`,
    help: `Now ${present || "unknown"}. Empty: from the window, or else the file.`,
    automatic: true,
  };
  return control(fitting, parameter, fitting.figure.fit?.noise?.[stokes], (value) => ({
    noise: { ...fitting.figure.fit?.noise, [stokes]: value },
  }));
}

function reachOf(slider: Slider): Range {
  const { min, max, value } = trackOf(slider);
  return [value(min), value(max)];
}

/** A switch, and while that is on a slider for each end. An end that would cross the other stays where it was. */
function bound(fitting: Fitting, { key, name, unit, slider }: Parameter): TemplateResult {
  const range = fitting.figure.fit?.bounds?.[key];
  const withRange = (next?: Range): ReturnType<Change> => {
    const { [key]: _, ...others } = fitting.figure.fit?.bounds ?? {};
    return { bounds: next ? { ...others, [key]: next } : others };
  };
  const on = {
    key: `fit.bounds.${key}`,
    name: `${name}: own bounds`,
    help: range ? "" : "Off: the usual range of a search.",
  };
  const ends = range?.map((end, place) => {
    const parameter = {
      key: `${on.key}.${place}`,
      name: `${name}: ${place ? "most" : "least"}`,
      help: "",
      unit,
      slider,
    };
    return control(fitting, parameter, end, (value) => {
      const next: Range = place ? [range[0], Number(value)] : [Number(value), range[1]];
      return withRange(next[0] < next[1] ? next : range);
    });
  });
  return html`<div>${control(fitting, on, Boolean(range), (value) => withRange(value && slider ? reachOf(slider) : undefined))} ${ends}</div>`;
}

const SEARCH: Parameter = {
  key: "fit.search",
  name: "Global search",
  help: "Off: only downhill from the present values, which is quicker.",
};

function settings(fitting: Fitting, observation: Observation): TemplateResult {
  const { figure } = fitting;
  const [offered, free, signals] = [freeable(figure), freeKeys(figure), observedStokes(observation)];
  const keys = [...new Set([...offered.map(({ key }) => key), ...free])];
  const named = keys.map((key): [string, string] => [key, describeKey(key, figure).name]);
  const search = control(fitting, SEARCH, (figure.fit?.search ?? "global") === "global", (on) => ({
    search: on ? undefined : "local",
  }));
  return html`
    ${chips("Free keys", named, free, (chosen) => fitting.set({ free: chosen }))}
    ${rangeList(fitting)}
    <details class="setting noise"><summary>Masks and noise</summary>
      ${rangeForm(fitting, observation)}
      <div class="controls">${signals.map((stokes) => noise(fitting, observation, stokes))}</div>
    </details>
    <details class="setting"><summary>Weights</summary>
      <div class="controls">${signals.map((stokes) => weight(fitting, stokes))}</div>
    </details>
    <details class="setting"><summary>Bounds and search</summary>
      <div class="controls">${search} ${offered.filter(({ key }) => free.includes(key)).map((parameter) => bound(fitting, parameter))}</div>
    </details>`;
}

export function fitPanel(fitting: Fitting): TemplateResult {
  const { observation } = fitting;
  const exercise = exerciseOf(fitting.figure);
  if (exercise) return html`<div class="fit" role="group" aria-label="Fit">${outcome(fitting, exercise)}</div>`;
  // A noise window may be why the observation is refused, so it can always be removed.
  const content = observation ? html`${solutions(fitting)} ${settings(fitting, observation)}` : rangeList(fitting);
  return html`<div class="fit" role="group" aria-label="Fit">${content}</div>`;
}
