// Marks on the screen, as a canvas; and on paper, as an SVG that stretches to whatever room the page gives it.

import type { Size } from "./layout";
import { attributesOf, type Mark } from "./marks";

const SVG = "http://www.w3.org/2000/svg";

/** `density` is the number of the screen's pixels to one of the page's. */
export function paint(canvas: HTMLCanvasElement, marks: Mark[], { width, height }: Size, density: number): void {
  const pixels = { width: Math.round(width * density), height: Math.round(height * density) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  const context = canvas.getContext("2d");
  if (!context) return;
  context.setTransform(pixels.width / width, 0, 0, pixels.height / height, 0, 0);
  context.clearRect(0, 0, width, height);
  context.lineJoin = "round";
  for (const { path, colour, opacity = 1, width: lineWidth, dash = [], round } of marks) {
    const lineCap = round ? "round" : "butt";
    Object.assign(context, { fillStyle: colour, strokeStyle: colour, globalAlpha: opacity, lineWidth, lineCap });
    context.setLineDash(dash);
    if (lineWidth) context.stroke(new Path2D(path));
    else context.fill(new Path2D(path));
  }
}

export function svgElement(name: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

export function inked(marks: Mark[], { width, height }: Size): SVGElement {
  const picture = svgElement("svg", { class: "ink", viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none" });
  picture.append(...marks.map((mark) => svgElement("path", attributesOf(mark))));
  return picture;
}
