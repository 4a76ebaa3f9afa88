// The site's pages: every HTML file in www, www/gallery, www/lessons and www/tour.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { minifySync } from "vite";
import { typeset } from "./src/content/typeset.mjs";

const root = import.meta.dirname;

function pagesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".html")).map((name) => join(folder, name));
}

/** Puts the shared header in place of `<!-- site header -->`, and gives that page its icon and service worker. */
function withHeader(html, { path }) {
  const marker = "<!-- site header -->";
  if (!html.includes(marker)) return html;
  const folder = path.slice(1, path.lastIndexOf("/") + 1);
  const up = folder ? "../" : "./";
  const header = readFileSync(join(root, "src/site/header.html"), "utf8")
    .replace(`<a href="{root}${folder}"`, '$& aria-current="page"')
    .replaceAll("{root}", up);
  const links = `<link rel="icon" href="${up}icon.svg"><link rel="serviceworker-script" href="${up}service-worker.js">`;
  return html.replace(marker, header).replace("</head>", `${links}</head>`);
}

/** Adds what a page needs when its scripts cannot load. From disk, a stylesheet loads only without `crossorigin`. */
function withFallback(html) {
  const { code } = minifySync("not-started.js", readFileSync(join(root, "src/site/not-started.js"), "utf8"));
  return html
    .replace('<script type="module"', (first) => `<script>${code}</script>\n    ${first}`)
    .replaceAll('rel="stylesheet" crossorigin', 'rel="stylesheet"');
}

/** Vite wraps each dynamic import in a loader of its styles and further scripts. Ours have none, and need no loader. */
const plainImports = {
  name: "plain-imports",
  enforce: "pre",
  load: (id) => (id === "\0vite/preload-helper.js" ? "export const __vitePreload = (load) => load();" : undefined),
};

/** The engine's files have the same names in every build, so that the pages and the library share one copy. */
export function assetFileNames({ names }) {
  return `${/\.(wasm|js)$/.test(names[0]) ? "engine" : "assets"}/[name]-[hash][extname]`;
}

/** The first browsers with all of wasm SIMD, `light-dark()` and CSS nesting. */
export const target = ["chrome123", "firefox125", "safari17.5"];

export default {
  root,
  base: "./",
  plugins: [
    { name: "site-header", transformIndexHtml: withHeader },
    typeset,
    plainImports,
    { name: "fallback", transformIndexHtml: { order: "post", handler: withFallback } },
  ],
  build: {
    target,
    modulePreload: { polyfill: false },
    license: { fileName: "third-party-licences.txt" },
    rolldownOptions: {
      input: ["", "gallery", "lessons", "tour"].flatMap((folder) => pagesIn(join(root, folder))),
      // The element and all that it needs at once are one file, which compresses better than several.
      output: { assetFileNames, codeSplitting: { groups: [{ name: "stokes-lab", test: /elements.stokes-lab\.ts/ }] } },
    },
  },
};
