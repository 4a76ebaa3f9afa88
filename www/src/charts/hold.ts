// An axis that holds still, so that the reader sees a signal shrink or grow and not the numbers beside it.

import type { Axis, Range } from "./plot";
import { askedEnds, extentOf, Scale } from "./scale";

export interface Habits {
  /** The share of its length that an axis adds beyond a curve that has reached its end, as room to grow in. */
  headroom: number;
  /** A curve that takes up less than this share of the axis is too small to read. */
  legible: number;
}

export const ACROSS: Habits = { headroom: 0, legible: 1 / 3 };
export const UP: Habits = { headroom: 0.3, legible: 1 / 12 };

/** Equal for two axes whose coordinates mean the same. */
export function identityOf({
  label,
  spacing = "linear",
  centres = [0],
  width = 1,
  range,
  fixed,
  including,
}: Axis): string {
  return JSON.stringify([
    label,
    spacing,
    [width, ...centres].map((value) => value.toPrecision(6)),
    range,
    fixed,
    including,
  ]);
}

export class Hold {
  private readonly habits: Habits;
  private identity = "";
  private ends?: Range;
  /** The ends that would just hold the present curves, unless those are zero. */
  private snug?: Range;

  constructor(habits: Habits) {
    this.habits = habits;
  }

  /** How many times longer the axis is than its curves need. */
  get slack(): number {
    return this.ends && this.snug ? (this.ends[1] - this.ends[0]) / (this.snug[1] - this.snug[0]) : 1;
  }

  get illegible(): boolean {
    return this.slack * this.habits.legible > 1;
  }

  /** Forgets the ends, so that the next scale fits its curves. */
  release(): void {
    this.ends = undefined;
  }

  /** Takes the ends of an axis that is already on show. */
  copy({ identity, ends }: Hold): void {
    [this.identity, this.ends] = [identity, ends];
  }

  /** The last scale, widened if `values` would leave it. A new `identity` starts afresh. */
  scale(axis: Axis, values: number[], margin: number, identity = identityOf(axis)): Scale {
    const asked = askedEnds(axis);
    if (asked || identity !== this.identity) this.release();
    this.identity = identity;
    this.snug = undefined;
    if (asked) return new Scale(axis, asked);

    const fit = Scale.around(axis, axis.placeholder ?? values, margin);
    const extent = extentOf(axis, values);
    if (!extent || axis.placeholder) return new Scale(axis, this.ends ?? fit.ends);
    const [[low, high], [from, to] = fit.ends] = [extent, this.ends];
    const room = this.habits.headroom * (Math.max(high, to) - Math.min(low, from));
    const rounding = 1e-9 * (to - from);
    this.ends = [
      low < from - rounding ? Math.min(low - room, fit.ends[0]) : from,
      high > to + rounding ? Math.max(high + room, fit.ends[1]) : to,
    ];
    const floor = extentOf(axis, axis.including ?? []);
    const isNothing = floor ? low >= floor[0] && high <= floor[1] : low === high;
    if (!isNothing) this.snug = fit.ends;
    return new Scale(axis, this.ends);
  }
}
