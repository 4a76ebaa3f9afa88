// A plot on its scales: all that is needed to draw it at any size.

import { ACROSS, Hold, identityOf, UP } from "./hold";
import type { Plot, Series } from "./plot";
import type { Scale } from "./scale";
import { type Tick, ticksOf } from "./ticks";

export interface Layout {
  plot: Plot;
  x: Scale;
  y: Scale;
  /** With nothing to show, the scales mean nothing and get no ticks. */
  blank: boolean;
}

/** Rightward and downward, on the page. */
export type Point = [number, number];

export interface Size {
  width: number;
  height: number;
}

/** The plotting area, in pixels. */
export interface Box extends Size {
  left: number;
  top: number;
}

export type Ticks = Record<"x" | "y", Tick[]>;

/** The width of a character in a tick's label, in pixels on screen. */
export const CHARACTER = 6.4;

/** The share of the curves' height that is left free. The names of marks need more. */
const MARGIN = { plain: 0.05, marked: 0.12 };

export class Holds {
  readonly x = new Hold(ACROSS);
  readonly y = new Hold(UP);
}

export function positionsOf({ field, series }: Plot): number[] {
  return field?.x ?? series.flatMap(({ x }) => x);
}

/** The heights of a curve within the x axis, with those at which it crosses the ends. */
function heightsInView({ x: xs, y: ys }: Series, x: Scale): number[] {
  const shares = xs.map((at) => x.share(at));
  return shares.flatMap((share, index) => {
    const [height = Number.NaN, next = share, nextHeight = Number.NaN] = [ys[index], shares[index + 1], ys[index + 1]];
    const crossings = [0, 1]
      .filter((end) => (share - end) * (next - end) < -1e-12)
      .map((end) => height + ((nextHeight - height) * (end - share)) / (next - share));
    return Math.abs(share - 0.5) <= 0.5 + 1e-9 ? [height, ...crossings] : crossings;
  });
}

/** Without `holds`, the axes fit the curves. */
export function layOut(plot: Plot, holds = new Holds()): Layout {
  const marked = plot.series.some((series) => series.markers);
  const x = holds.x.scale(plot.x, plot.x.opening ?? positionsOf(plot), marked ? 0.03 : 0);
  const heights = plot.y.opening ?? plot.series.flatMap((series) => heightsInView(series, x));
  // To zoom is to ask for a closer look, so the y axis starts afresh.
  const y = holds.y.scale(
    plot.y,
    heights,
    plot.x.marks ? MARGIN.marked : MARGIN.plain,
    identityOf(plot.y) + identityOf(plot.x),
  );
  return { plot, x, y, blank: positionsOf(plot).length === 0 };
}

/** The ticks for a plotting area of this size on screen. Long labels get more room. */
export function ticksFor({ x, y, blank }: Layout, { width, height }: Size): Ticks {
  if (blank) return { x: [], y: [] };
  const across = ticksOf(x, width / 40);
  const room = CHARACTER * Math.max(...across.map(({ label }) => label.length)) + 16;
  return { x: room > 40 ? ticksOf(x, width / room) : across, y: ticksOf(y, height / 30) };
}
