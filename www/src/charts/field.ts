// A map: bands of shade and the borders of its regions, as paths, and the regions' numbers.

import { interpolate } from "../model/numbers";
import type { Label } from "./labels";
import type { Box, Layout } from "./layout";
import type { Field, Ruler } from "./plot";

/** The bands of shade. */
export const SHADES = 10;
/** An odd number, so that zero lies in the middle of one. */
const GREYS = 85;
/** A map is sampled this many times across and up, at most. */
const SAMPLES = 220;

/** One with no colour takes that of its map. */
export interface Shade {
  opacity: number;
  colour?: string;
}

/** From the strongest shade to the weakest. */
export function paletteOf({ image }: Field): Shade[] {
  return Array.from({ length: image ? GREYS : SHADES }, (_, band) => {
    const grey = Math.round(255 * (1 - band / (GREYS - 1)));
    return image
      ? { opacity: 1, colour: `rgb(${grey},${grey},${grey})` }
      : { opacity: 0.8 * (1 - band / SHADES) ** 1.3 };
  });
}

/** The position at a grid index, which may lie between points. */
function positionAt(positions: number[], index: number): number {
  const [from = 0, to = from] = [positions[Math.floor(index)], positions[Math.ceil(index)]];
  return from + (index % 1) * (to - from);
}

/** How many bands each value lies below the darkest. The faintest twentieth of a column's range stays blank. */
function depthsOf({ values, shading, x, image }: Field, sign: number): number[][] {
  const deepest = image ? GREYS - 0.01 : SHADES + 0.5;
  if (Array.isArray(shading)) return shading.map((row) => row.map((share) => deepest * (1 - sign * share)));
  const peaks = x.map((_, column) => Math.max(...values.map((row) => row[column] ?? 0)));
  const largest = Math.max(...peaks);
  const depthOf = (value: number, column: number): number =>
    shading === "decades"
      ? Math.min(Math.log10(largest / value), 2 * SHADES)
      : deepest * (1 - value / (peaks[column] ?? 0));
  return values.map((row) => row.map(depthOf));
}

/** Even steps along an axis of this many pixels: their edges, and the grid index at the middle of each. */
function samplesOf(
  ruler: Ruler,
  positions: number[],
  pixels: number,
): { edge(step: number): number; places: number[] } {
  const length = Math.min(Math.ceil(pixels), SAMPLES);
  const indices = [...positions.keys()];
  return {
    edge: (step) => Math.round((step * pixels) / length),
    places: Array.from(
      { length },
      (_, step) => interpolate(positions, indices, ruler.valueAt((step + 0.5) / length)) ?? Number.NaN,
    ),
  };
}

/** Those in the first colour, or with a `style` of 1 in the second. */
export function shadesOf({ plot: { field }, x, y }: Layout, box: Box, style: number): (Shade & { path: string })[] {
  if (!field || (style && !field.negativeKey)) return [];
  const [across, up] = [samplesOf(x, field.x, box.width), samplesOf(y, field.y, box.height)];
  const depths = depthsOf(field, style ? -1 : 1);
  const [origin, floor] = [Math.round(box.left), Math.round(box.top + box.height)];
  const palette = paletteOf(field);
  const paths = palette.map(() => "");
  // An image's pixels overlap, or the ground would show between them wherever it is scaled.
  const overlap = field.image ? 0.5 : 0;
  for (const [step, row] of up.places.entries()) {
    const [before, after] = [depths[Math.floor(row)], depths[Math.ceil(row)]];
    if (!before || !after) continue;
    const line = before.map((depth, column) => depth + (row % 1) * ((after[column] ?? depth) - depth));
    const bands = across.places.map((column) => Math.floor(column >= 0 ? positionAt(line, column) : GREYS));
    const [top, bottom] = [floor - up.edge(step + 1) - overlap, floor - up.edge(step) + overlap];
    let start = 0;
    for (const [column, band] of bands.entries()) {
      if (band === bands[column + 1]) continue;
      const [left, right] = [origin + across.edge(start) - overlap, origin + across.edge(column + 1) + overlap];
      if (band < paths.length) paths[band] += `M${left} ${top}H${right}V${bottom}H${left}Z`;
      start = column + 1;
    }
  }
  return palette.map((shade, band) => ({ ...shade, path: paths[band] ?? "" }));
}

/** In each cell of four points, joins the middles of the sides whose ends lie in different regions. */
export function bordersOf({ plot: { field }, x, y }: Layout, box: Box): string {
  if (!field?.regions) return "";
  const { regions } = field;
  const across = (index: number): string => (box.left + x.share(positionAt(field.x, index)) * box.width).toFixed(1);
  const up = (index: number): string => (box.top + (1 - y.share(positionAt(field.y, index))) * box.height).toFixed(1);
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
export function regionNumbers({ plot: { field }, x, y }: Layout): Label[] {
  if (!field?.regions) return [];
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
    across: x.share(positionAt(field.x, middle)),
    up: y.share(positionAt(field.y, row)),
    text: String(region),
  }));
}
