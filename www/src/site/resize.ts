// resize.js, for a page with StokesLab iframes. It does for them what a figure in the page does for itself: gives each
// its height and the page's theme, and takes over the keys that run a slide show.

import { type FromFrame, type FromHost, SHOW_KEYS } from "../host/messages";
import { themeAround, watchTheme } from "../host/theme";

const FIGURES = 'iframe[src*="embed.html"]';
/** Each snippet brings this script along, and only one copy must pass a key on. */
const RUNNING = Symbol.for("stokeslab:resize");

const watched = new WeakSet<HTMLIFrameElement>();

function tell(frame: HTMLIFrameElement, message: FromHost): void {
  frame.contentWindow?.postMessage(message, "*");
}

function shareTheme(frame: HTMLIFrameElement): void {
  if (watched.has(frame)) tell(frame, { type: "stokeslab:theme", theme: themeAround(frame) });
  else watchTheme(frame, (theme) => tell(frame, { type: "stokeslab:theme", theme }));
  watched.add(frame);
}

function receive({ data, source }: MessageEvent<FromFrame | undefined>): void {
  const frame = [...document.querySelectorAll("iframe")].find(({ contentWindow }) => contentWindow === source);
  if (!frame) return;
  if (data?.type === "stokeslab:height" && Number.isFinite(data.height)) {
    frame.style.height = `${data.height}px`;
    shareTheme(frame);
  } else if (data?.type === "stokeslab:key" && SHOW_KEYS.has(data.key) && frame.matches(FIGURES)) {
    const key = { key: data.key, keyCode: SHOW_KEYS.get(data.key), bubbles: true, cancelable: true };
    const taken = !frame.dispatchEvent(new KeyboardEvent("keydown", key));
    // The frame may now be on a hidden slide.
    if (taken) frame.blur();
  }
}

/** Asks each frame for its height, and loads those that are put off, which would print empty. */
function greet(): void {
  // In its PDF view, reveal.js never turns `data-src` into `src`.
  const putOff = location.search.includes("print-pdf") ? document.querySelectorAll("iframe:not([src])") : [];
  for (const frame of putOff) {
    const address = frame.getAttribute("data-src");
    if (address?.includes("embed.html")) frame.setAttribute("src", address);
  }
  for (const frame of document.querySelectorAll<HTMLIFrameElement>(FIGURES)) {
    tell(frame, { type: "stokeslab:measure" });
    frame.loading = "eager";
  }
}

if (!Reflect.has(window, RUNNING)) addEventListener("message", receive);
Reflect.set(window, RUNNING, true);

greet();
addEventListener("DOMContentLoaded", greet);
