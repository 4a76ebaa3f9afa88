// Where an axis has its ticks: round numbers, as many as read well, and never fewer than three.

import { clamp, formatNumber, powerOfTen, round } from "../model/numbers";
import type { Range } from "./plot";
import type { Scale } from "./scale";

export interface Tick {
  /** How far along the axis, from 0 to 1. */
  share: number;
  label: string;
}

const FEWEST = 3;

/** The multiples of `step` in a range. */
function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 200);
  return Array.from({ length }, (_, index) => (first + index) * step + 0);
}

/** The multiples of `step` within `reach` steps of any of the centres. */
function around(centres: number[], step: number, reach: number): number[] {
  return centres.flatMap((centre) => multiples(step, [centre - reach * step, centre + reach * step]));
}

function distance(centres: number[], value: number): number {
  return Math.min(...centres.map((centre) => Math.abs(value - centre)));
}

/** Each of `factors` times the power of ten below `rough`, and times its two neighbours. Largest first. */
function stepsNear(rough: number, factors: number[]): number[] {
  const decade = Math.floor(Math.log10(rough));
  return [1, 0, -1].flatMap((shift) => factors.map((factor) => round(factor * 10 ** (decade + shift), 3)));
}

/** Even steps of 1, 2 or 5; or, where those give too few, the longest step that gives enough. */
function evenly([low, high]: Range, gap: number, whole = false): number[] {
  const rough = Math.max(gap * (high - low), whole ? 1 : 0);
  const nice = stepsNear(rough, [5, 2, 1]).findLast((step) => step >= rough) ?? rough;
  const shorter = stepsNear(nice, [5, 4, 3, 2.5, 2, 1]).filter((step) => step < nice);
  const allowed = [nice, ...shorter].filter((step) => !whole || Number.isInteger(step));
  return allowed.map((step) => multiples(step, [low, high])).find((values) => values.length >= FEWEST) ?? [];
}

/** Keeps each candidate that is `gap` clear of those kept before it, and moves them closer if too few are left. */
function spread(scale: Scale, candidates: number[], gap: number): number[] {
  const kept: number[] = [];
  for (const value of candidates.filter((candidate) => scale.shows(candidate))) {
    if (kept.every((other) => Math.abs(scale.share(other) - scale.share(value)) >= gap)) kept.push(value);
  }
  return kept.length >= FEWEST || gap < 0.01 ? kept.sort((a, b) => a - b) : spread(scale, candidates, 0.85 * gap);
}

function oneTwoFive({ ends: [low, high] }: Scale): number[] {
  const exponents = multiples(1, [low - 1, high]);
  return [1, 2, 5, 3].flatMap((factor) => exponents.map((exponent) => factor * 10 ** exponent));
}

/** Numbers around the centres, the roundest first. None has a digit that counts for much less than `gap`. */
function roundNumbers(scale: Scale, gap: number): number[] {
  const [low, high] = scale.range;
  const centres = (scale.axis.centres ?? [0]).map((centre) => clamp(centre, low, high));
  const near = (step: number, reach: number): number[] =>
    around(centres, step, reach)
      .filter((value) => scale.share(value + step / 2) - scale.share(value - step / 2) > gap / 5)
      .sort((a, b) => distance(centres, a) - distance(centres, b));
  const decades = Array.from({ length: 9 }, (_, index) => 10 ** (Math.ceil(Math.log10(high - low)) - index));
  return [
    ...decades.flatMap((step) => near(step, 1)),
    ...decades.flatMap((step) => [1, 2, 5].flatMap((parts) => near(step / parts, parts === 1 ? 12 : 5))),
  ];
}

/** The labelled ticks, about `count` of them at most. */
export function ticksOf(scale: Scale, count: number): Tick[] {
  const { spacing = "linear", whole, digits = 0 } = scale.axis;
  const gap = 1 / Math.max(count, FEWEST);
  const exponents = spacing === "log" && scale.span > 2.5 ? evenly(scale.ends, gap, true) : [];
  if (exponents.length) {
    return exponents.map((exponent) => ({
      share: scale.share(10 ** exponent),
      label: exponent === 0 || exponent === 1 ? String(10 ** exponent) : powerOfTen(exponent),
    }));
  }
  const counts = whole ? evenly(scale.range, gap, true) : [];
  const values =
    spacing === "linear" || (spacing === "log" && scale.span < 0.3)
      ? counts.length
        ? counts
        : evenly(scale.range, gap)
      : spread(scale, spacing === "log" && scale.span > 1 ? oneTwoFive(scale) : roundNumbers(scale, gap), gap);
  // A wavelength is written out, however long it is.
  const label = (value: number): string => (digits > 4 ? String(round(value, 12)) : formatNumber(value, 12));
  return values.map((value) => ({ share: scale.share(value), label: label(value) }));
}

/** Unlabelled marks at equal steps within each decade, whose crowding shows that an axis is stretched. */
export function combOf(scale: Scale, leastGap: number): number[] {
  const { spacing, centres = [0], width = 1 } = scale.axis;
  if (spacing !== "stretched") return [];
  const farthest = Math.max(...scale.range.flatMap((end) => centres.map((centre) => Math.abs(end - centre))));
  const exponents = multiples(1, [Math.round(Math.log10(width)), Math.log10(Math.max(farthest, 10 * width))]);
  const values = exponents.flatMap((exponent) => around(centres, 10 ** exponent, 10));
  return spread(scale, values.reverse(), leastGap).map((value) => scale.share(value));
}
