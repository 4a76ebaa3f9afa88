// Axes: from values to evenly spaced coordinates, and where the ticks go.

import { formatNumber, powerOfTen, round } from "../model/numbers";
import type { Axis, Range } from "./plot";

export interface Tick {
  at: number;
  label: string;
}

/** The multiples of `step` in a range. */
function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 200);
  return Array.from({ length }, (_, index) => round((first + index) * step, 13) + 0);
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
    const gap = (this.max - this.min) / Math.max(count, 2);
    if (this.axis.spacing === "log" && this.max - this.min > 2) {
      return multiples(Math.ceil(gap), [this.min, this.max]).map((at) => ({
        at,
        label: at === 0 || at === 1 ? String(10 ** at) : powerOfTen(at),
      }));
    }
    const even = (this.axis.spacing ?? "linear") === "linear";
    const step = Math.max(niceStep(gap), this.axis.whole ? 1 : 0);
    const values = even ? multiples(step, [this.min, this.max]) : this.roundestValues(gap);
    return values.map((value) => ({ at: this.to(value), label: formatNumber(value, 10) }));
  }

  /** On an uneven axis: the roundest numbers first, each kept if it is `gap` clear of those before it. */
  private roundestValues(gap: number): number[] {
    const [low, high] = [this.from(this.min), this.from(this.max)];
    const centre = Math.min(Math.max(this.axis.centre ?? 0, low), high);
    const kept: number[] = [];
    const top = Math.ceil(Math.log10(high - low));
    for (let exponent = top; exponent > top - 9; exponent--) {
      for (const step of [10 ** exponent, 10 ** exponent / 2, 10 ** exponent / 5]) {
        const near = multiples(step, [Math.max(low, centre - 12 * step), Math.min(high, centre + 12 * step)]);
        for (const value of near.sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre))) {
          if (kept.every((other) => Math.abs(this.to(other) - this.to(value)) >= gap)) kept.push(value);
        }
      }
    }
    return kept.sort((a, b) => a - b);
  }
}
