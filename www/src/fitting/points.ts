// An observation as points on the profiles' panels, in their units and on their axis, with its masks and noise window.

import { type Axis, dottedStyle, type Plot, type Range, type Ruler, type Series } from "../charts/plot";
import type { Trace } from "../figure/session";
import type { Observation, ObservedRay } from "../generated/types";
import type { FitSettings } from "../model/figure";
import { boundsOf, interpolate } from "../model/numbers";
import { effective } from "../model/values";
import type { Context } from "../panels/panel";
import type { Quantity } from "../panels/signals";
import { spectralAxis } from "../panels/spectral-axis";
import { exerciseOf } from "./exercise/draws";
import type { Fitting } from "./fitting";
import { peakOf } from "./matching";

/** A mask that comes within this share of the axis's end goes to the end, where a stretched axis crowds its points. */
const EDGE = 0.025;
/** Its ends are rounded to this many steps in an ångström, or in a Doppler width. */
const STEPS = 1000;
/** An exercise draws a ratio to I where I is above so many σ, or above this share of its peak. */
const LIT = { sigmas: 20, ofPeak: 0.2 };
const GREY = 5;
/** Orange for a mask and green for the noise window. */
export const BAND_STYLES = { mask: 1, noise: 2 };

/** A ray's points have its colour. Those of a lone ray are grey. */
export function styleOf(ray: number, { rays }: Observation): number {
  return dottedStyle(rays.length > 1 ? ray : GREY);
}

export function nameOf({ simulated }: Observation): string {
  return simulated ? "Simulated observation" : "Observation";
}

/** The profiles' axis, and the way from the observation's own scale to it and back. */
export interface Placing {
  axis: Axis;
  onAxis(at: number): number;
  onScale(position: number): number;
}

/** Undefined until a curve has been solved on the observation's scale, to compare the two by. */
export function placingOf(observation: Observation, context: Context): Placing | undefined {
  const [trace] = context.traces;
  const scales = { air: "airWavelengths", vacuum: "wavelengths", x: "frequencies" } as const;
  const own = trace?.solution[scales[observation.scale]];
  if (!trace || !own) return undefined;
  const { axis, positions } = spectralAxis(context);
  const [[first, last], [start, end]] = [boundsOf(own), boundsOf(positions(trace))];
  const slope = (end - start) / (last - first) || 1;
  const onAxis = (at: number): number => start + slope * (at - first);
  const { masks = [], noise }: FitSettings = context.figure.fit ?? {};
  const band = (range: Range, style: number) => ({ range: range.map(onAxis) as Range, style });
  const bands = masks.map((mask) => band(mask, BAND_STYLES.mask));
  if (noise?.window) bands.push(band(noise.window, BAND_STYLES.noise));
  const opening = boundsOf(observation.rays.flatMap(({ at }) => at)).map(onAxis) as Range;
  return { axis: { ...axis, bands, opening }, onAxis, onScale: (position) => first + (position - start) / slope };
}

/** What a drag across a plot on that axis does, if it does not zoom. */
export function selecting(fitting: Fitting, { axis, onScale }: Placing): Pick<Plot, "onSelect" | "x"> {
  const { drag } = fitting;
  const onSelect = ([from, to]: Range, x: Ruler): void => {
    const edge = fitting.drag === "mask" ? EDGE : 0;
    // Outward, so that a point at the very end is inside.
    const range: Range = [
      Math.floor(STEPS * onScale(x.valueAt(from < edge ? 0 : from))) / STEPS,
      Math.ceil(STEPS * onScale(x.valueAt(to > 1 - edge ? 1 : to))) / STEPS,
    ];
    const { masks = [], noise } = fitting.figure.fit ?? {};
    fitting.set(fitting.drag === "mask" ? { masks: [...masks, range] } : { noise: { ...noise, window: range } });
  };
  return { x: axis, onSelect: drag === "zoom" ? undefined : onSelect };
}

/** As `plotted` gives a model's: I itself, or a percentage of I, or in a cloud of its peak. NaN marks a gap. */
function plottedOf(ray: ObservedRay, quantity: Quantity, modelled: () => number[], overPeak: boolean): number[] {
  if (quantity === "p") {
    const [q = [], u = []] = (["q", "u"] as const).map((stokes) => plottedOf(ray, stokes, modelled, overPeak));
    return u.length ? q.map((value, point) => Math.hypot(value, u[point] ?? Number.NaN)) : [];
  }
  const signal = ray[quantity];
  const values = signal?.values.map((value) => value ?? Number.NaN) ?? [];
  if (!signal || quantity === "i") return values;
  if (signal.fractional && !overPeak) return values.map((value) => 100 * value);
  const intensity = ray.i?.values ?? modelled();
  const peak = peakOf({ values: intensity, fractional: false }) ?? Number.NaN;
  return values.map((value, point) => {
    const own = intensity[point] ?? Number.NaN;
    return (100 * value * (signal.fractional ? own : 1)) / (overPeak ? peak : own);
  });
}

/** Without the points at which noise over a dark I would swamp the axis of a ratio. They still count in χ². */
function whereLit({ i }: ObservedRay, ratios: number[]): number[] {
  const least = Math.min(LIT.sigmas * (i?.sigma?.[0] ?? 0), LIT.ofPeak * (peakOf(i) ?? 0));
  return ratios.map((ratio, point) => ((i?.values[point] ?? least) < least ? Number.NaN : ratio));
}

export function pointsOf(
  observation: Observation,
  quantity: Quantity,
  context: Context,
  { onAxis }: Placing,
): Series[] {
  const { traces } = context;
  const { problem, solution } = traces[0] as Trace;
  const flipped = observation.limb && effective(problem, "output.positiveQ") === "radial" && /q|u/.test(quantity);
  return observation.rays.flatMap((ray, index) => {
    const x = ray.at.map(onAxis);
    // Where I was not observed, the model's stands in.
    const modelled = (): number[] => {
      const trace = (traces.find((other) => other.ray === solution.rays[index]) ?? traces[0]) as Trace;
      const positions = spectralAxis(context).positions(trace);
      return x.map((at) => interpolate(positions, trace.ray.i, at) ?? 0);
    };
    const all = plottedOf(ray, quantity, modelled, Boolean(solution.cloud)).map((value) => (flipped ? -value : value));
    const y = exerciseOf(context.figure) && quantity !== "i" && !solution.cloud ? whereLit(ray, all) : all;
    const label = observation.rays.length > 1 ? `${nameOf(observation)} ${index + 1}` : nameOf(observation);
    return y.length ? { label, style: styleOf(index, observation), scattered: true, x, y } : [];
  });
}

export function withObservation(fitting: Fitting, plot: Plot, quantity: Quantity, context: Context): Plot {
  const { observation } = fitting;
  const placing = observation && placingOf(observation, context);
  if (!observation || !placing) return plot;
  const points = pointsOf(observation, quantity, context, placing);
  // A signal that vanishes in the model still needs an axis for what was observed.
  const y = points.length ? { ...plot.y, placeholder: undefined } : plot.y;
  // The reason why a first guess has no signal would cover the points that are to be fitted.
  const note = exerciseOf(context.figure) ? undefined : plot.note;
  return { ...plot, ...selecting(fitting, placing), y, note, series: [...points, ...plot.series] };
}
