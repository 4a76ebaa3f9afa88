// A picture in an exported file, in the light theme.

import { svgElement } from "../charts/canvas";
import { type Drawn, escaped, text } from "../charts/picture";
import { INK, type Picture } from "./picture";
import { draw, fill } from "./render";

/** The size of its lines and words, over that on screen. */
const ZOOM = 1.4;
const HEAD = 44;
const LINE = 22;
/** The mean width of a character of the caption. */
const CHARACTER = 8.4;

const LIGHT_THEME: Record<string, string> = {
  [INK.strong]: "#161c24",
  [INK.muted]: "#566170",
  [INK.rule]: "#8c97a6",
  [INK.accent]: "#0b63ce",
  [INK.field]: "#c8490a",
  [INK.light]: "#0a7d55",
};

export function exported({ title, subtitle, description, caption = "", scene }: Picture): Drawn {
  return ({ left, top, width, height }, id) => {
    const lines = caption.match(new RegExp(`\\S.{0,${Math.floor((width - 60) / CHARACTER)}}(?=\\s|$)`, "g")) ?? [];
    const foot = top + height - LINE * lines.length - 8;
    const { globe, ...drawing } = scene({ width: (width - 40) / ZOOM, height: (foot - top - HEAD) / ZOOM });
    const parts = [new XMLSerializer().serializeToString(draw(svgElement("g", {}), drawing))];
    if (globe) {
      const { centre, radius, pixels } = globe;
      const square = `x="${centre[0] - radius}" y="${centre[1] - radius}" width="${2 * radius}" height="${2 * radius}"`;
      const image = fill(document.createElement("canvas"), pixels).toDataURL();
      // Slide programs read `xlink:href` only.
      const link = `xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="${image}"`;
      parts.unshift(
        `<clipPath id="${id}"><rect ${square} rx="${radius}"/></clipPath><image ${square} clip-path="url(#${id})" ${link}/>`,
      );
    }
    return [
      text(left + 30, top + 34, title, 'font-size="26" font-weight="bold"'),
      text(left + width - 45, top + 34, subtitle, 'text-anchor="end" fill="#566170"'),
      `<g transform="translate(${left + 20} ${top + HEAD}) scale(${ZOOM})"><desc>${escaped(description)}</desc>`,
      ...parts.map((part) => part.replace(/var\(--\w+\)/g, (name) => LIGHT_THEME[name] ?? name)),
      "</g>",
      ...lines.map((line, row) => text(left + 30, foot + LINE * (row + 0.8), line, 'font-size="17" fill="#566170"')),
    ];
  };
}
