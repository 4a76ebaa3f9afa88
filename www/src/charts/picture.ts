// Plots as one picture for a slide: SVG, and PNG made from it.

import { paletteOf } from "./field";
import { labelsOf } from "./labels";
import { type Box, type Layout, ticksFor } from "./layout";
import { attributesOf, type Mark, marksOf, strokeOf } from "./marks";
import { captionOf, coloursOf, type Field, headingOf, type Plot, type Series } from "./plot";

const WIDTH = 1600;
const HEIGHT = 900;
const LEGEND_ROW = 34;
const LEGEND_COLUMNS = 3;
const LOOK = { zoom: 1.8 };

export function escaped(content: string): string {
  // XML allows no control characters, even as references.
  return content.replace(/\p{Cc}/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped(content)}</text>`;
}

function path(mark: Mark): string {
  const attributes = Object.entries(attributesOf(mark)).map(([name, value]) => ` ${name}="${value}"`);
  return `<path${attributes.join("")}/>`;
}

function legend(series: Series[], left: number, top: number): string[] {
  return series.flatMap((entry, row) => {
    const y = top + row * LEGEND_ROW;
    return [path(strokeOf(`M${left} ${y}h56`, entry, LOOK)), text(left + 68, y + 7, entry.label)];
  });
}

/** A plot's own legend goes beneath it where the names of marks, or scattered points, leave it no room in the frame. */
function legendRowsBeneath({ legend, x, field, series }: Plot): number {
  const crowded = x.marks || series.some(({ scattered }) => scattered);
  return legend && crowded && !field ? Math.ceil(series.filter(({ label }) => label).length / LEGEND_COLUMNS) : 0;
}

function ownLegend(plot: Plot, { left, top, width, height }: Box): string[] {
  const [named, rows] = [plot.series.filter(({ label }) => label), legendRowsBeneath(plot)];
  if (rows === 0) return legend(named, left + 16, top + 26);
  return Array.from({ length: LEGEND_COLUMNS }, (_, column) =>
    legend(
      named.slice(column * rows, (column + 1) * rows),
      left + (column * width) / LEGEND_COLUMNS,
      top + height + 94,
    ),
  ).flat();
}

/** The key to a map's shades, which runs up its right side. With two colours, each has half of that. */
function shadeKeys(field: Field, box: Box): string[] {
  const keys = [field.key, field.negativeKey].filter((ends) => ends !== undefined);
  const share = box.height / keys.length;
  const height = keys.length > 1 ? share - 16 : share;
  return keys.flatMap((ends, style) => shadeKey(field, ends, style, { ...box, top: box.top + style * share, height }));
}

function shadeKey(field: Field, [weakest, strongest]: [string, string], style: number, box: Box): string[] {
  const [{ left, top, width, height }, palette] = [box, paletteOf(field)];
  const [side, step] = [left + width + 6, height / palette.length];
  const upright = `transform="translate(${side + 32} ${top + height}) rotate(-90)" font-size="17"`;
  return [
    ...palette.map((shade, band) =>
      path({ path: `M${side} ${top + band * step}h14v${step}h-14Z`, colour: coloursOf(style)[0], ...shade }),
    ),
    text(0, 0, weakest, upright),
    text(height, 0, strongest, `${upright} text-anchor="end"`),
  ];
}

function panel(layout: Layout, box: Box, id: string): string[] {
  const { plot } = layout;
  const [quantity, remark] = headingOf(plot);
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const across = (share: number): number => box.left + share * box.width;
  const up = (share: number): number => bottom - share * box.height + 7;
  const frame = `x="${box.left}" y="${box.top}" width="${box.width}" height="${box.height}"`;
  const ticks = ticksFor(layout, { width: box.width / 2.2, height: box.height / 2.2 });
  const inside = [
    ...marksOf(layout, box, ticks, LOOK).map(path),
    ...labelsOf(layout).map((label) =>
      text(across(label.across), up(label.up), label.text, 'text-anchor="middle" font-weight="bold"'),
    ),
  ];
  return [
    ...ticks.x.map(({ share, label }) => text(across(share), bottom + 28, label, 'text-anchor="middle"')),
    ...ticks.y.map(({ share, label }) => text(box.left - 10, up(share), label, 'text-anchor="end"')),
    `<clipPath id="${id}"><rect ${frame}/></clipPath><g clip-path="url(#${id})">${inside.join("")}</g>`,
    `<rect ${frame} fill="none" stroke="#566170" stroke-width="1.5"/>`,
    text(box.left, box.top - 14, quantity, 'font-size="26" font-weight="bold"'),
    text(right, box.top - 14, remark, 'text-anchor="end" fill="#566170"'),
    text(box.left + box.width / 2, bottom + 62, captionOf(plot.x), 'text-anchor="middle" font-size="24"'),
    ...(plot.legend ? ownLegend(plot, box) : []),
    ...(plot.field ? shadeKeys(plot.field, box) : []),
  ];
}

/** Something other than a plot, which draws itself into a cell. `id` is its own to use. */
export type Drawn = (cell: Box, id: string) => string[];

/** The plots in a grid, black on white. `description` goes into the file's metadata. */
export function toSvg(parts: (Layout | Drawn)[], description: string): string {
  const plots = parts.flatMap((part) => ("plot" in part ? part.plot : []));
  const shared = plots.find((plot) => !plot.legend)?.series.filter((series) => series.label) ?? [];
  const columns = parts.length > 1 ? 2 : 1;
  const rows = Math.ceil(parts.length / columns);
  const top = 16 + shared.length * LEGEND_ROW;
  const beneath = LEGEND_ROW * Math.max(0, ...plots.map(legendRowsBeneath));
  const least = plots.length < parts.length ? 640 : 380;
  const cell = { width: WIDTH / columns, height: Math.max((HEIGHT - top) / rows, least + beneath) };
  const height = Math.round(top + rows * cell.height);
  const panels = parts.flatMap((part, index) => {
    const [left, above] = [(index % columns) * cell.width, top + Math.floor(index / columns) * cell.height];
    const box = { left: left + 125, top: above + 48, width: cell.width - 170, height: cell.height - 130 - beneath };
    return "plot" in part ? panel(part, box, `area-${index}`) : part({ left, top: above, ...cell }, `area-${index}`);
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="21" fill="#161c24">`,
    `<desc>${escaped(description)}</desc><rect width="100%" height="100%" fill="#fff"/>`,
    ...legend(shared, 125, 28),
    ...panels,
    "</svg>",
  ].join("\n");
}

/** The same picture, at twice its size. */
export async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg.toWellFormed())}`;
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
