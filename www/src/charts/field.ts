// A map: bands of shade and the borders of its regions, as paths, and the regions' numbers.

import type { Box, Layout } from "./layout";
import type { Field } from "./plot";

/** Each band of shade is a decade, counted down from the largest value. */
export const DECADES = 10;

/** A region's number, at shares of the way across and up. */
export interface Label {
  across: number;
  up: number;
  text: string;
}

/** The pixel at a grid index, which may lie between points. */
type Ruler = (index: number) => number;

function positionAt({ positions: [first = 0, second = 1] }: Field, index: number): number {
  return first + index * (second - first);
}

function rulersOf({ x, y }: Layout, field: Field, box: Box): [across: Ruler, up: Ruler] {
  return [
    (index) => Number((box.left + x.share(positionAt(field, index)) * box.width).toFixed(1)),
    (index) => Number((box.top + (1 - y.share(positionAt(field, index))) * box.height).toFixed(1)),
  ];
}

export function shadesOf(layout: Layout, box: Box): { path: string; opacity: number }[] {
  const { field } = layout.plot;
  if (!field) return [];
  const [{ values }, [across, up]] = [field, rulersOf(layout, field, box)];
  const largest = Math.max(...values.map((row) => Math.max(...row)));
  const paths: string[] = Array(DECADES).fill("");
  for (const [row, line] of values.entries()) {
    const bands = line.map((value) => Math.floor(Math.log10(largest / value)));
    const [top, bottom] = [Math.round(up(row + 0.5)), Math.round(up(row - 0.5))];
    let start = 0;
    for (const [column, band] of bands.entries()) {
      if (band === bands[column + 1]) continue;
      const [left, right] = [Math.round(across(start - 0.5)), Math.round(across(column + 0.5))];
      if (band < DECADES) paths[band] += `M${left} ${top}H${right}V${bottom}H${left}Z`;
      start = column + 1;
    }
  }
  return paths.map((path, band) => ({ path, opacity: 0.8 * (1 - band / DECADES) ** 1.3 }));
}

/** In each cell of four points, joins the middles of the sides whose ends lie in different regions. */
export function bordersOf(layout: Layout, box: Box): string {
  const { field } = layout.plot;
  if (!field) return "";
  const [{ regions }, [across, up]] = [field, rulersOf(layout, field, box)];
  let path = "";
  for (const [row, below] of regions.slice(0, -1).entries()) {
    const above = regions[row + 1] ?? below;
    for (let column = 0; column + 1 < below.length; column++) {
      const [first, ...rest] = [
        below[column] !== below[column + 1] && `${across(column + 0.5)} ${up(row)}`,
        below[column + 1] !== above[column + 1] && `${across(column + 1)} ${up(row + 0.5)}`,
        above[column] !== above[column + 1] && `${across(column + 0.5)} ${up(row + 1)}`,
        below[column] !== above[column] && `${across(column)} ${up(row + 0.5)}`,
      ].filter(Boolean);
      for (const point of rest) path += `M${first}L${point}`;
    }
  }
  return path;
}

/** Each region's number goes in the middle of its longest run along a few rows, spread over the map. */
export function labelsOf({ plot: { field }, x, y }: Layout): Label[] {
  if (!field) return [];
  const { regions } = field;
  const longest = new Map<number, { length: number; row: number; middle: number }>();
  for (const share of [0.5, 0.93]) {
    const row = Math.round(share * (regions.length - 1));
    const line = regions[row] ?? [];
    const placed = new Set(longest.keys());
    let start = 0;
    for (const [column, region] of line.entries()) {
      if (region === line[column + 1]) continue;
      const length = column - start;
      if (!placed.has(region) && length >= (longest.get(region)?.length ?? 0)) {
        longest.set(region, { length, row, middle: start + length / 2 });
      }
      start = column + 1;
    }
  }
  return [...longest].map(([region, { row, middle }]) => ({
    across: x.share(positionAt(field, middle)),
    up: y.share(positionAt(field, row)),
    text: String(region),
  }));
}
