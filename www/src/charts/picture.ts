// Plots as one picture for a slide: SVG, and PNG made from it.

import { shading } from "./field";
import { type Box, layOut, outlines } from "./layout";
import { coloursOf, dashOf, type Plot, type Series } from "./plot";

const WIDTH = 1600;
const HEIGHT = 900;
const LEGEND_ROW = 34;
const ZOOM = 1.8;

function escaped(content: string): string {
  // XML allows no control characters, even as references.
  return content.replace(/\p{Cc}/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped(content)}</text>`;
}

function stroke(path: string, { style, dimmed }: Series): string {
  const dash = dashOf(style).map((length) => length * ZOOM);
  return (
    `<path d="${path}" fill="none" stroke="${coloursOf(style)[0]}" stroke-width="3" stroke-linejoin="round"` +
    `${dash.length ? ` stroke-dasharray="${dash.join(" ")}"` : ""}${dimmed ? ' opacity="0.35"' : ""}/>`
  );
}

function legend(series: Series[], left: number, top: number): string[] {
  return series.flatMap((entry, row) => {
    const y = top + row * LEGEND_ROW;
    return [stroke(`M${left} ${y}h56`, entry), text(left + 68, y + 7, entry.label)];
  });
}

function panel(plot: Plot, box: Box, id: string): string[] {
  const layout = layOut(plot);
  const { x, y } = layout;
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const frame = `x="${box.left}" y="${box.top}" width="${box.width}" height="${box.height}"`;
  const grid = (path: string): string => `<path d="${path}" stroke="#e3e7ed"/>`;
  const { shades, borders, labels } = shading(layout, box);
  const map = [
    ...shades.map(({ path, opacity }) => `<path d="${path}" fill="${coloursOf(0)[0]}" opacity="${opacity}"/>`),
    borders && `<path d="${borders}" stroke="#161c24" stroke-width="2"/>`,
    ...labels.map((label) => text(label.left, label.top + 8, label.text, 'text-anchor="middle" font-weight="bold"')),
  ];
  const curves = plot.series.flatMap((series) => {
    const { line, dots, band } = outlines(layout, box, series, ZOOM);
    const fill = `fill="${coloursOf(series.style)[0]}"`;
    return [
      band && `<path d="${band}" ${fill} opacity="0.2"/>`,
      stroke(line, series),
      dots && `<path d="${dots}" ${fill}/>`,
    ];
  });
  return [
    ...x.ticks(box.width / 120).flatMap(({ at, label }) => {
      const left = box.left + x.share(x.from(at)) * box.width;
      return [grid(`M${left} ${box.top}V${bottom}`), text(left, bottom + 28, label, 'text-anchor="middle"')];
    }),
    ...y.ticks(box.height / 55).flatMap(({ at, label }) => {
      const top = bottom - y.share(y.from(at)) * box.height;
      return [grid(`M${box.left} ${top}H${right}`), text(box.left - 10, top + 7, label, 'text-anchor="end"')];
    }),
    `<clipPath id="${id}"><rect ${frame}/></clipPath><g clip-path="url(#${id})">${[...map, ...curves].join("")}</g>`,
    `<rect ${frame} fill="none" stroke="#566170" stroke-width="1.5"/>`,
    text(box.left, box.top - 14, plot.y.label, 'font-size="26" font-weight="bold"'),
    text(right, box.top - 14, plot.title, 'text-anchor="end" fill="#566170"'),
    text(box.left + box.width / 2, bottom + 62, plot.x.label, 'text-anchor="middle" font-size="24"'),
    ...(plot.legend ? legend(plot.series, box.left + 16, box.top + 26) : []),
  ];
}

/** The plots in a grid, black on white. `description` goes into the file's metadata. */
export function toSvg(plots: Plot[], description: string): string {
  const shared = plots.find((plot) => !plot.legend)?.series.filter((series) => series.label) ?? [];
  const columns = plots.length > 1 ? 2 : 1;
  const rows = Math.ceil(plots.length / columns);
  const top = 16 + shared.length * LEGEND_ROW;
  const cell = { width: WIDTH / columns, height: Math.max((HEIGHT - top) / rows, 380) };
  const height = Math.round(top + rows * cell.height);
  const panels = plots.flatMap((plot, index) => {
    const [left, above] = [(index % columns) * cell.width, top + Math.floor(index / columns) * cell.height];
    const box = { left: left + 125, top: above + 48, width: cell.width - 170, height: cell.height - 130 };
    return panel(plot, box, `area-${index}`);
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
