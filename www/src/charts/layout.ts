// A plot's scales and outlines, shared by the canvas on screen and the exported picture.

import type { Plot, Series } from "./plot";
import { Scale } from "./scale";

export interface Layout {
  plot: Plot;
  x: Scale;
  y: Scale;
  /** With nothing to show, the scales mean nothing and get no ticks. */
  blank: boolean;
}

/** The plotting area, in pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function layOut(plot: Plot): Layout {
  const marked = plot.series.some((series) => series.markers);
  const x = new Scale(plot.x, plot.field?.positions ?? plot.series.flatMap((series) => series.x), marked ? 0.03 : 0);
  const inView = (at: number | undefined): boolean => Math.abs(x.share(at ?? Number.NaN) - 0.5) <= 0.5 + 1e-9;
  const visible = plot.series.flatMap((series) => series.y.filter((_, index) => inView(series.x[index])));
  return { plot, x, y: new Scale(plot.y, visible, 0.07), blank: visible.length === 0 && !plot.field };
}

/** Each point as "x y" in pixels, or undefined where the axes cannot show it. */
function pixels({ x, y }: Layout, box: Box, xs: number[], ys: number[]): (string | undefined)[] {
  return xs.map((at, index) => {
    const left = box.left + x.share(at) * box.width;
    const top = box.top + (1 - y.share(ys[index] ?? Number.NaN)) * box.height;
    return Number.isFinite(left + top) ? `${Math.round(100 * left) / 100} ${Math.round(100 * top) / 100}` : undefined;
  });
}

/** A series as SVG path data, which a canvas reads too. */
export function outlines(
  layout: Layout,
  box: Box,
  series: Series,
  zoom: number,
): Record<"line" | "dots" | "band", string> {
  const points = pixels(layout, box, series.x, series.y);
  const line = points.map((point, index) => (point ? (points[index - 1] ? "L" : "M") + point : "")).join("");

  const radius = (points.length === 1 ? 5 : 2.3) * zoom;
  const circle = `m${-radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  const marked = series.markers || points.length === 1 ? points : [];
  const dots = marked.map((point) => (point ? `M${point}${circle}` : "")).join("");

  const edge = (sign: number): (string | undefined)[] =>
    pixels(
      layout,
      box,
      series.x,
      series.y.map((value, index) => value + sign * (series.error?.[index] ?? 0)),
    );
  const rim = series.error ? [...edge(1), ...edge(-1).reverse()].filter(Boolean) : [];
  return { line, dots, band: rim.length ? `M${rim.join("L")}Z` : "" };
}
