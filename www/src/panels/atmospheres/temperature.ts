// The temperature against height, with handles that change it.

import { html, nothing, type TemplateResult } from "lit";
import type { Overlay, Range, Series } from "../../charts/plot";
import type { ProblemInput, SolvedModel, TemperatureChange } from "../../generated/types";
import { atmosphereOf, curvesOf, isAtmosphere } from "../../model/figure";
import { boundsOf, clamp, interpolate, round } from "../../model/numbers";
import { setPath } from "../../model/paths";
import { TEMPERATURE_CHANGE } from "../../model/populations";
import type { Context } from "../panel";
import { dot, type Handle } from "./handles";
import { absence, type Computed, ceilingOf, computedCurves, heightAxis, inCoolGas } from "./heights";

const SOURCE = "temperature";
/** As many as a finger can tell apart on a phone. */
const MOST_HANDLES = 8;
/** The axis reaches down to this share of the lowest temperature. */
const COOLEST = 0.65;
/** Grey, among the styles of curves. */
const ORIGINAL_STYLE = 5;

/** A problem's list, without what only the engine can name as wrong. */
function changesOf(problem: ProblemInput): TemperatureChange[] {
  return [atmosphereOf(problem).temperatureChange].flat().flatMap((change) => {
    const { height = Number.NaN, kelvin = Number.NaN } = change ?? {};
    return [height, kelvin].every(Number.isFinite) ? { height, kelvin } : [];
  });
}

/** Handles at round heights, for a problem that has none. */
function restingChanges(model: SolvedModel): TemperatureChange[] {
  const [low, high] = boundsOf(inCoolGas(model, model.height));
  const rough = (high - low) / MOST_HANDLES;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 1.5, 2, 2.5, 3, 4, 5, 10].map((factor) => factor * decade).find((nice) => nice > rough) ?? 1;
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => ({ height: round((first + index) * step, 9) + 0, kelvin: 0 }));
}

/** The value at a height of the polyline through some points, held beyond its ends. */
function heldAt(heights: number[], values: number[], height: number): number {
  return interpolate(heights, values, clamp(height, ...boundsOf(heights))) ?? 0;
}

/** The solved temperature. Until the engine has caught up with the handles, their lead is added in straight lines. */
function following({ model, problem }: Computed, wanted: TemperatureChange[]): number[] {
  const added = (changes: TemperatureChange[]): number[] => {
    const sorted = changes.toSorted((a, b) => a.height - b.height);
    const [heights, kelvins] = [sorted.map(({ height }) => height), sorted.map(({ kelvin }) => kelvin)];
    return model.height.map((height) => heldAt(heights, kelvins, height));
  };
  const [now, then] = [added(wanted), added(changesOf(problem))];
  return model.temperature.map((kelvin, node) => kelvin + ((now[node] ?? 0) - (then[node] ?? 0)));
}

/** Ends in round numbers, which hold the cool gas and every handle. */
function reachOf(curves: Computed[], handles: Handle[]): Range | undefined {
  const [low, high] = boundsOf([
    ...curves.flatMap(({ model }) => [COOLEST * Math.min(...model.originalTemperature), ceilingOf(model)]),
    ...handles.map(({ original, kelvin }) => original + kelvin),
  ]);
  return low < high ? [500 * Math.floor(low / 500), 500 * Math.ceil(high / 500)] : undefined;
}

function overlayOf(
  { session, edit }: Context,
  handles: Handle[],
  resting: TemperatureChange[],
  reach?: Range,
): Overlay {
  const write = (kelvinOf: (handle: Handle) => number, dragging: boolean): void => {
    const changes = handles.map((handle) => ({ height: handle.height, kelvin: kelvinOf(handle) }));
    // An empty list, unlike none, keeps the atmosphere computed.
    const list = JSON.stringify(changes) === JSON.stringify(resting) ? [] : changes;
    edit(setPath(session.figure, `problem.${TEMPERATURE_CHANGE}`, list), { source: SOURCE, dragging });
  };
  const restore = ({ currentTarget }: Event): void => {
    // The button goes away, and the keyboard must not lose its place.
    (currentTarget as Element)
      .closest("stokes-chart")
      ?.querySelector<HTMLElement>(".area")
      ?.focus({ preventScroll: true });
    write(() => 0, false);
  };
  return {
    state: [handles, resting, reach],
    tools: () =>
      handles.some(({ kelvin }) => kelvin)
        ? html`<button class="quiet" aria-label="Restore the original temperature" @click=${restore}>Restore</button>`
        : html`<span class="help">Drag the dots</span>`,
    draw: (x, y) =>
      reach
        ? handles.map((handle) =>
            dot(handle, [x, y], {
              reach,
              move: (kelvin, dragging) => write((other) => (other === handle ? kelvin : other.kelvin), dragging),
              release: () => edit(session.figure, { source: SOURCE }),
            }),
          )
        : nothing,
  };
}

export function temperature(context: Context): TemplateResult {
  const { figure, chart } = context;
  const curves = isAtmosphere(figure.problem) ? computedCurves(context) : [];
  // The handles belong to the figure's own problem, so a curve with a gas of its own does not follow them.
  const follows = ({ curve, problem }: Computed): boolean => {
    const { problem: pinned, set = {} } = curvesOf(figure)[curve] ?? {};
    const sameFile = atmosphereOf(problem).table === atmosphereOf(figure.problem).table;
    return sameFile && !pinned && !Object.keys(set).some((key) => key.startsWith(TEMPERATURE_CHANGE));
  };
  const { model } = curves.find(follows) ?? {};
  const [wanted, resting] = [changesOf(figure.problem), model ? restingChanges(model) : []];
  const handles = (wanted.length ? wanted : resting).map((change) => ({
    ...change,
    original: model ? heldAt(model.height, model.originalTemperature, change.height) : 0,
  }));
  const reach = reachOf(curves, model ? handles : []);
  const original: Series[] = model
    ? [{ label: "Original", style: ORIGINAL_STYLE, dimmed: true, x: model.height, y: model.originalTemperature }]
    : [];
  const present = curves.map((curve) => ({
    label: curve.label || "Present",
    style: curve.style,
    x: curve.model.height,
    y: follows(curve) ? following(curve, wanted) : curve.model.temperature,
  }));
  return chart({
    title: "Temperature",
    x: heightAxis(
      curves,
      handles.map(({ height }) => height),
    ),
    y: { label: "T (K)", fixed: reach, digits: 5 },
    series: [...original, ...present],
    legend: true,
    note: absence(context, "its temperature cannot be changed"),
    overlay: handles.length ? overlayOf(context, handles, resting, model && reach) : undefined,
  });
}
