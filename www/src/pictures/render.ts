// A scene as SVG elements and as a canvas, which the screen, paper and the exported picture share.

import { svgElement } from "../charts/canvas";
import { attributesOf, type Mark } from "../charts/marks";
import { type Drawing, INK, type Words } from "./picture";

export function pathsOf(marks: Mark[]): SVGElement[] {
  return marks.filter(({ path }) => path).map((mark) => svgElement("path", attributesOf(mark)));
}

function textOf({ at: [x, y], text, colour = INK.muted, anchor, bold, size = 12 }: Words): SVGElement {
  const element = svgElement("text", {
    x: x.toFixed(1),
    y: y.toFixed(1),
    fill: colour,
    "font-size": String(size),
    "font-weight": bold ? "650" : "400",
    "text-anchor": anchor ?? "start",
  });
  element.textContent = text;
  return element;
}

export function elementsOf({ marks, words }: Drawing): SVGElement[] {
  return [...pathsOf(marks), ...words.map(textOf)];
}

export function fill(canvas: HTMLCanvasElement, pixels: ImageData): HTMLCanvasElement {
  if (canvas.width !== pixels.width) Object.assign(canvas, { width: pixels.width, height: pixels.height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}
