// An axis between two ends: from values to evenly spaced coordinates, and back.

import { boundsOf } from "../model/numbers";
import type { Axis, Range } from "./plot";

const HALVINGS = 52;

function coordinateOf({ spacing, centres = [0], width = 1 }: Axis, value: number): number {
  if (spacing === "log") return Math.log10(value);
  if (spacing !== "stretched") return value;
  return centres.reduce((sum, centre) => sum + Math.asinh((value - centre) / width), 0) / centres.length;
}

/** The least and the greatest coordinate of those values that the axis can show. */
export function extentOf(axis: Axis, values: number[]): Range | undefined {
  const finite = values.map((value) => coordinateOf(axis, value)).filter(Number.isFinite);
  return finite.length ? boundsOf(finite) : undefined;
}

/** The ends that the reader or the author has asked for, if the axis can show both. */
export function askedEnds(axis: Axis): Range | undefined {
  const ends = extentOf(axis, axis.range ?? axis.fixed ?? []);
  return ends && ends[0] < ends[1] ? ends : undefined;
}

export class Scale {
  readonly axis: Axis;
  /** As coordinates. */
  readonly ends: Range;

  constructor(axis: Axis, ends: Range) {
    this.axis = axis;
    this.ends = ends;
  }

  /** The scale that just holds `values`, with a share `margin` of their extent free at each end. */
  static around(axis: Axis, values: number[], margin: number): Scale {
    let [low, high] = extentOf(axis, [...values, ...(axis.including ?? [])]) ?? [0, 1];
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low <= 1e-9 * size) [low, high] = [low - (size / 10 || 1), high + (size / 10 || 1)];
    const free = margin * (high - low);
    return new Scale(axis, [low === 0 && axis.spacing !== "log" ? 0 : low - free, high + free]);
  }

  get span(): number {
    return this.ends[1] - this.ends[0];
  }

  /** The ends, as values. */
  get range(): Range {
    return [this.valueAt(0), this.valueAt(1)];
  }

  /** How far along the axis a value lies, from 0 to 1. */
  share(value: number): number {
    return (coordinateOf(this.axis, value) - this.ends[0]) / this.span;
  }

  shows(value: number): boolean {
    return Math.abs(this.share(value) - 0.5) <= 0.5 + 1e-9;
  }

  valueAt(share: number): number {
    const { spacing, centres = [0], width = 1 } = this.axis;
    const coordinate = this.ends[0] + share * this.span;
    if (spacing === "log") return 10 ** coordinate;
    if (spacing !== "stretched") return coordinate;
    // It lies between the values that the outermost centres would give alone.
    let [low, high] = boundsOf(centres.map((centre) => centre + width * Math.sinh(coordinate)));
    for (let step = 0; step < HALVINGS && low < high; step++) {
      const middle = (low + high) / 2;
      if (coordinateOf(this.axis, middle) < coordinate) low = middle;
      else high = middle;
    }
    return low;
  }
}
