// Axes: from values to evenly spaced coordinates, and where the ticks go.

import { clamp, formatNumber, powerOfTen } from "../model/numbers";
import type { Axis, Range } from "./plot";

export interface Tick {
  at: number;
  label: string;
}

/** The multiples of `step` in a range. */
function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 200);
  return Array.from({ length }, (_, index) => (first + index) * step + 0);
}

/** The smallest of 1, 2, 5, 10, 20… that is at least `rough`. */
function niceStep(rough: number): number {
  const decade = 10 ** Math.floor(Math.log10(rough));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
}

export class Scale {
  /** The ends, as coordinates. */
  readonly min: number;
  readonly max: number;
  readonly axis: Axis;

  /** `margin` is the share of the data's extent left free at each end. */
  constructor(axis: Axis, values: number[], margin: number) {
    this.axis = axis;
    const finite = (list: number[]): number[] => list.map((value) => this.to(value)).filter(Number.isFinite);
    const [data, asked, included] = [finite(values), finite(axis.range ?? []), finite(axis.including ?? [])];
    const all = asked.length === 2 ? asked : [...data, ...included];
    let low = all.reduce((a, b) => Math.min(a, b), all[0] ?? 0);
    let high = all.reduce((a, b) => Math.max(a, b), all[0] ?? 1);
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low <= 1e-9 * size) [low, high] = [low - (size / 10 || 1), high + (size / 10 || 1)];
    const free = asked.length === 2 ? 0 : margin * (high - low);
    this.min = low === 0 && axis.spacing !== "log" ? 0 : low - free;
    this.max = high + free;
  }

  to(value: number): number {
    const { spacing, centre = 0, width = 1 } = this.axis;
    if (spacing === "log") return Math.log10(value);
    return spacing === "stretched" ? Math.asinh((value - centre) / width) : value;
  }

  from(coordinate: number): number {
    const { spacing, centre = 0, width = 1 } = this.axis;
    if (spacing === "log") return 10 ** coordinate;
    return spacing === "stretched" ? centre + width * Math.sinh(coordinate) : coordinate;
  }

  /** How far along the axis a value lies, from 0 to 1. */
  share(value: number): number {
    return (this.to(value) - this.min) / (this.max - this.min);
  }

  valueAt(share: number): number {
    return this.from(this.min + share * (this.max - this.min));
  }

  /** At most about `count` ticks. */
  ticks(count: number): Tick[] {
    const { spacing = "linear", whole } = this.axis;
    const [ends, span]: [Range, number] = [[this.min, this.max], this.max - this.min];
    const gap = span / Math.max(count, 2);
    if (spacing === "log" && span > 2.5) {
      const label = (at: number): string => (at === 0 || at === 1 ? String(10 ** at) : powerOfTen(at));
      return multiples(Math.ceil(gap), ends).map((at) => ({ at, label: label(at) }));
    }
    const values =
      spacing === "linear"
        ? multiples(Math.max(niceStep(gap), whole ? 1 : 0), ends)
        : this.spread(spacing === "log" && span > 1 ? this.oneTwoFive() : this.roundNumbers(), gap);
    return values.map((value) => ({ at: this.to(value), label: formatNumber(value, 10) }));
  }

  /** Keeps each candidate that is `gap` clear of those kept before it. */
  private spread(candidates: number[], gap: number): number[] {
    const kept: number[] = [];
    for (const value of candidates.filter((candidate) => Math.abs(this.share(candidate) - 0.5) <= 0.5)) {
      if (kept.every((other) => Math.abs(this.to(other) - this.to(value)) >= gap)) kept.push(value);
    }
    return kept.sort((a, b) => a - b);
  }

  private oneTwoFive(): number[] {
    const exponents = multiples(1, [this.min - 1, this.max]);
    return [1, 2, 5, 3].flatMap((factor) => exponents.map((exponent) => factor * 10 ** exponent));
  }

  /** Numbers around the centre, the roundest first. */
  private roundNumbers(): number[] {
    const [low, high] = [this.from(this.min), this.from(this.max)];
    const centre = clamp(this.axis.centre ?? 0, low, high);
    const near = (step: number, reach: number): number[] =>
      multiples(step, [centre - reach * step, centre + reach * step]).sort(
        (a, b) => Math.abs(a - centre) - Math.abs(b - centre),
      );
    const decades = Array.from({ length: 9 }, (_, index) => 10 ** (Math.ceil(Math.log10(high - low)) - index));
    return [
      ...decades.flatMap((step) => near(step, 1)),
      ...decades.flatMap((step) => [1, 2, 5].flatMap((parts) => near(step / parts, parts === 1 ? 12 : 5))),
    ];
  }
}
