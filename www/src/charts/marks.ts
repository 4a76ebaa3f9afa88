// What is drawn inside a plot's frame, as SVG paths. The canvas, the printed page and the exported picture share it.

import { bordersOf, shadesOf } from "./field";
import { MARK_ROW } from "./labels";
import type { Box, Layout, Ticks } from "./layout";
import { coloursOf, dashOf, type Series } from "./plot";
import { combOf } from "./ticks";

/** A path that is stroked if it has a `width`, and filled otherwise. */
export interface Mark {
  path: string;
  colour: string;
  opacity?: number;
  width?: number;
  dash?: number[];
  /** Rounds a stroke's ends, which makes a dot of a point, and keeps it round however the drawing is stretched. */
  round?: boolean;
}

export interface Look {
  dark?: boolean;
  /** The size of lines and dots, over that on screen. */
  zoom?: number;
  /** Earlier curves, drawn faintly beneath the others. */
  before?: Series[];
}

/** More scattered points than this get smaller dots. */
const CROWD = 400;

const INK = {
  light: { strong: "#161c24", grid: "#e9ecf1", rule: "#8c97a6" },
  dark: { strong: "#e4e9f0", grid: "#222b38", rule: "#64738a" },
};

/** Each point as "x y" in pixels, or undefined where the axes cannot show it. */
function pixels({ x, y }: Layout, box: Box, xs: number[], ys: number[]): (string | undefined)[] {
  return xs.map((at, index) => {
    const left = box.left + x.share(at) * box.width;
    const top = box.top + (1 - y.share(ys[index] ?? Number.NaN)) * box.height;
    return Number.isFinite(left + top) ? `${Math.round(100 * left) / 100} ${Math.round(100 * top) / 100}` : undefined;
  });
}

/** A curve's stroke along any path. */
export function strokeOf(path: string, { style, dimmed }: Series, { dark, zoom = 1 }: Look): Mark {
  const dash = dashOf(style).map((length) => length * zoom);
  return { path, colour: coloursOf(style)[dark ? 1 : 0], width: 1.75 * zoom, dash, opacity: dimmed ? 0.45 : 1 };
}

function curveMarks(layout: Layout, box: Box, series: Series, look: Look): Mark[] {
  const { x, y, error, markers, scattered } = series;
  const points = pixels(layout, box, x, y);
  const path = points.map((point, index) => (point ? (points[index - 1] ? "L" : "M") + point : "")).join("");
  const line = strokeOf(path, series, look);
  const dots = (markers || scattered || points.length === 1 ? points : [])
    .map((point) => (point ? `M${point}h.01` : ""))
    .join("");
  const dotted = (width: number): Mark => ({
    ...line,
    path: dots,
    dash: [],
    round: true,
    width: width * (look.zoom ?? 1),
  });
  if (scattered) return [dotted(points.length > CROWD ? 2 : 3)];
  const edge = (sign: number): (string | undefined)[] =>
    pixels(
      layout,
      box,
      x,
      y.map((value, index) => value + sign * (error?.[index] ?? 0)),
    );
  const rim = error ? [...edge(1), ...edge(-1).reverse()].filter(Boolean) : [];
  return [
    { path: rim.length ? `M${rim.join("L")}Z` : "", colour: line.colour, opacity: 0.2 },
    line,
    dotted(points.length === 1 ? 10 : 4.6),
  ];
}

export function marksOf(layout: Layout, box: Box, ticks: Ticks, look: Look): Mark[] {
  const { plot, x, y, blank } = layout;
  const { dark, zoom = 1, before = [] } = look;
  const ink = INK[dark ? "dark" : "light"];
  const bottom = box.top + box.height;
  const upright = (share: number, length: number): string =>
    `M${Math.round(box.left + share * box.width) + 0.5} ${bottom}v${-length}`;
  const level = (share: number): string => `M${box.left} ${Math.round(bottom - share * box.height) + 0.5}h${box.width}`;
  const grid = [...ticks.x.map(({ share }) => upright(share, box.height)), ...ticks.y.map(({ share }) => level(share))];
  const rules = blank ? [] : combOf(x, (2.5 * zoom) / box.width).map((share) => upright(share, 5 * zoom));
  if (!blank && !plot.field && y.shows(0)) rules.push(level(y.share(0)));
  const named = plot.x.marks?.map(({ at }) => upright(x.share(at), (1 - MARK_ROW) * box.height)) ?? [];
  const colourOf = (style: number): string => coloursOf(style)[dark ? 1 : 0];
  const bands = plot.x.bands?.map(({ range, style }) => {
    const [from, to] = range.map((at) => box.left + x.share(at) * box.width);
    return { path: `M${from} ${box.top}H${to}V${bottom}H${from}Z`, colour: colourOf(style), opacity: 0.16 };
  });
  const marks: Mark[] = [
    ...(bands ?? []),
    { path: grid.join(""), colour: ink.grid, width: 1 },
    { path: rules.join(""), colour: ink.rule, width: 1, opacity: 0.8 },
    { path: named.join(""), colour: ink.rule, width: zoom, dash: [2 * zoom, 3 * zoom] },
    ...[0, 1].flatMap((style) => shadesOf(layout, box, style).map((shade) => ({ colour: colourOf(style), ...shade }))),
    { path: bordersOf(layout, box), colour: ink.strong, width: zoom },
    // On a map, a pale edge sets a curve off from the shades.
    ...(plot.field ? plot.series : [])
      .flatMap((series) => curveMarks(layout, box, series, look))
      .map((mark) => ({ ...mark, colour: ink.grid, width: 3.5 * zoom, dash: [] })),
    ...before
      .flatMap((series) => curveMarks(layout, box, { ...series, error: undefined }, look))
      .map((mark) => ({ ...mark, opacity: dark ? 0.3 : 0.24 })),
    ...plot.series.flatMap((series) => curveMarks(layout, box, series, look)),
  ];
  return marks.filter(({ path }) => path);
}

/** A mark as the attributes of an SVG path. */
export function attributesOf({ path, colour, opacity = 1, width, dash = [], round }: Mark): Record<string, string> {
  const stroke = {
    fill: "none",
    stroke: colour,
    "stroke-width": String(width),
    "stroke-dasharray": dash.join(" ") || "none",
    "stroke-linecap": round ? "round" : "butt",
    "stroke-linejoin": "round",
  };
  return { d: path, opacity: String(opacity), ...(width ? stroke : { fill: colour }) };
}
