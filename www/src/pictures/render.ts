// A scene as SVG elements and as a canvas, which the screen, paper and the exported picture share.

import { svgElement } from "../charts/canvas";
import { attributesOf } from "../charts/marks";
import { type Drawing, INK, type Words } from "./picture";

interface Part {
  tag: "path" | "text";
  attributes: Record<string, string>;
  text?: string;
}

function textOf({ at: [x, y], text, colour = INK.muted, anchor, bold, size = 12 }: Words): Part {
  const attributes = {
    x: x.toFixed(1),
    y: y.toFixed(1),
    fill: colour,
    "font-size": String(size),
    "font-weight": bold ? "650" : "400",
    "text-anchor": anchor ?? "start",
  };
  return { tag: "text", attributes, text };
}

/** Makes `group` show a drawing. It keeps the elements that it can, so that a frame repaints only what has changed. */
export function draw(group: Element, { marks, words }: Drawing): Element {
  const paths = marks.map((mark): Part => ({ tag: "path", attributes: attributesOf(mark) }));
  const parts = [...paths, ...words.map(textOf)];
  for (const [index, { tag, attributes, text }] of parts.entries()) {
    const [old, entries] = [group.children[index], Object.entries(attributes)];
    if (old?.tagName === tag && old.attributes.length === entries.length) {
      for (const [name, value] of entries) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      if (old.firstChild && old.firstChild.nodeValue !== text) old.firstChild.nodeValue = text ?? "";
      continue;
    }
    const element = svgElement(tag, attributes);
    if (text !== undefined) element.append(text);
    if (old) old.replaceWith(element);
    else group.append(element);
  }
  while (group.children.length > parts.length) group.lastChild?.remove();
  return group;
}

export function fill(canvas: HTMLCanvasElement, pixels: ImageData): HTMLCanvasElement {
  if (canvas.width !== pixels.width) Object.assign(canvas, { width: pixels.width, height: pixels.height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}
