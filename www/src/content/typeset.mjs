// A Vite plugin that typesets `$…$` and `$$…$$` in the pages, so that a reader's browser runs no TeX.

import katex from "katex";

const FORMULA = /(\$\$?)([^$]+)\1([,.;:]?)/g;
const UNUSED_FONTS = /@font-face\{[^}]*KaTeX_(AMS|Caligraphic|Fraktur|SansSerif|Script|Typewriter)[^}]*\}/g;
const OLD_FONT_FORMATS = /,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g;

function formula(_, fence, tex, punctuation) {
  const markup = katex.renderToString(tex, { displayMode: fence === "$$", strict: "error" });
  // A line must not break between a formula and its full stop.
  return punctuation ? `<span class="unbroken">${markup}${punctuation}</span>` : markup;
}

export const typeset = {
  name: "typeset",
  enforce: "pre",
  transformIndexHtml: (html) => html.replace(FORMULA, formula),
  // The site keeps every file for use offline, so it takes only the fonts that it needs.
  transform: (css, id) =>
    id.endsWith("katex.min.css") ? css.replace(UNUSED_FONTS, "").replace(OLD_FONT_FORMATS, "") : null,
};
