// What stands beside the disc: the keys to its ticks and colours, and the profiles of the marked place.

import type { Box, Point } from "../../charts/layout";
import type { Mark } from "../../charts/marks";
import { Scale } from "../../charts/scale";
import { boundsOf, formatNumber, interpolate, round } from "../../model/numbers";
import { BLANK, bar, type Drawing, INK, polyline } from "../../pictures/picture";
import { type Context, offsetsOf } from "../panel";
import { atChosen, QUANTITIES, type Quantity, valuesOf } from "../signals";
import { spectralAxis } from "../spectral-axis";
import { type Colour, colourOf, cssOf } from "./colours";
import { hasTint, tickLength } from "./face";
import type { Sun } from "./light";

/** A part of the picture that fills the box that it is given. */
export type Block = (box: Box) => Drawing;

const STEPS = 24;

export function percentage(share: number, digits = 2): string {
  return `${formatNumber(100 * share, digits)}%`;
}

function scaleKey(title: string, [low, high]: [string, string], colourAt: (share: number) => Colour): Block {
  return ({ left, top, width }) => ({
    marks: Array.from({ length: STEPS }, (_, step): Mark => {
      const from = (left + (step * width) / STEPS).toFixed(1);
      return { path: `M${from} ${top + 17}H${left + width}v9H${from}Z`, colour: cssOf(colourAt(step / (STEPS - 1))) };
    }),
    words: [
      { at: [left, top + 11], text: title, colour: INK.strong },
      { at: [left, top + 38], text: low, size: 11 },
      { at: [left + width, top + 38], text: high, size: 11, anchor: "end" },
    ],
  });
}

export function brightnessKey(sun: Sun): Block {
  return scaleKey("Intensity", ["0", "brightest"], (share) => colourOf(share, hasTint(sun) ? 0 : undefined));
}

export function tintKey({ circular }: Sun): Block {
  const ends: [string, string] = [percentage(-circular), `+${percentage(circular)}`];
  return scaleKey("Circular, V/I", ends, (share) => colourOf(0.95, 2 * share - 1));
}

export function tickKey(sun: Sun, radius: number, title: string): Block {
  const first = round(sun.linear, 1);
  const longest = first > sun.linear ? round(first - 10 ** Math.floor(Math.log10(sun.linear)), 1) : first;
  return ({ left, top, width }) => {
    const ticks = [longest, longest / 4].map((degree, index) => {
      const [start, length] = [
        left + index * Math.max(0.5 * width, tickLength(longest, sun, radius) + 10),
        tickLength(degree, sun, radius),
      ];
      return { degree, start, path: bar([start + length / 2, top + 21.5], length, 0) };
    });
    return {
      marks: ticks.map(({ path }) => ({ path, colour: INK.strong, width: 2, round: true })),
      words: [
        { at: [left, top + 11], text: title, colour: INK.strong },
        ...ticks.map(({ degree, start }) => ({ at: [start, top + 38] as Point, text: percentage(degree), size: 11 })),
      ],
    };
  };
}

/** A small profile of the first curve, with a dot at the chosen wavelength. */
export function profileBlock(context: Context, quantity: Quantity, title?: string): Block {
  const [trace] = context.traces;
  if (!trace) return () => BLANK;
  const { axis, positions } = spectralAxis(context);
  const [xs, ys] = [positions(trace), valuesOf(trace.ray, quantity)];
  const scale = Scale.around(axis, axis.range ?? axis.opening ?? xs, 0);
  const points = [...xs.keys()].filter((point) => scale.shows(xs[point] ?? 0));
  const [least, most] = boundsOf(
    [-1e-6, 1e-6, ...points.map((point) => ys[point] ?? 0)].slice(quantity === "i" ? 2 : 0),
  );
  const [low, high] = [Math.min(least, 0), most > 0 ? most : 1];
  const chosen = interpolate(offsetsOf(trace.solution), xs, context.figure.view.at ?? 0) ?? Number.NaN;
  const value = atChosen(trace, ys, context.figure) ?? 0;
  const reading = quantity === "i" ? "" : ` ${formatNumber(Math.abs(value) < 1e-4 ? 0 : value, 2)}%`;
  return ({ left, top, width, height }) => {
    const at = (x: number, y: number): Point => [
      left + scale.share(x) * width,
      top + height - 4 - ((y - low) / (high - low)) * (height - 22),
    ];
    const [dotX, dotY] = at(chosen, value);
    return {
      marks: [
        { path: `M${left} ${at(0, 0)[1]}h${width}`, colour: INK.rule, width: 0.75 },
        { path: polyline(points.map((point) => at(xs[point] ?? 0, ys[point] ?? 0))), colour: INK.accent, width: 1.5 },
        { path: scale.shows(chosen) ? `M${dotX} ${dotY}h.01` : "", colour: INK.field, width: 8, round: true },
      ],
      words: [{ at: [left, top + 11], text: title ?? QUANTITIES[quantity].symbol + reading, colour: INK.strong }],
    };
  };
}
