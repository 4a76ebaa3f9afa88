// Whether the page around an element is light or dark. Themes have no common marker, so this goes by the colours.

import { ancestorsOf } from "./ancestors";

export type Theme = "light" | "dark";

/** Text between these two is a tint that could stand on either ground. */
const DARK_INK = 0.3;
const LIGHT_INK = 0.6;

/** Both from 0 to 1, for a computed colour: `rgb(…)`, `color(space …)`, or one that begins with its lightness. */
function shadeOf(colour: string): { lightness: number; opacity: number } {
  const parts = colour.replace(/^color\(\S+/, "").match(/-?[\d.]+(e-?\d+)?|none/g) ?? [];
  const [first = 0, green = 0, blue = 0, opacity = 1] = parts.map((part) => Number(part) || 0);
  const lightness = /^(ok)?l/.test(colour) ? first : 0.3 * first + 0.59 * green + 0.11 * blue;
  return { lightness: lightness / (colour.startsWith("rgb") ? 255 : colour.startsWith("l") ? 100 : 1), opacity };
}

/** The text decides, since the ground may be a picture or lie in another element. Black may only be the default. */
export function themeAround(element: Element): Theme {
  const ink = shadeOf(getComputedStyle(element).color).lightness;
  if (ink > 0 && ink < DARK_INK) return "light";
  if (ink > LIGHT_INK) return "dark";
  const grounds = ancestorsOf(element).map((ancestor) => shadeOf(getComputedStyle(ancestor).backgroundColor));
  return (grounds.find(({ opacity }) => opacity > 0.5)?.lightness ?? 1) < 0.5 ? "dark" : "light";
}

/** Reports the theme around `probe` whenever it may have changed. Gives a function that ends this. */
export function watchTheme(probe: HTMLElement, report: (theme: Theme) => void): () => void {
  const check = (): void => report(themeAround(probe));
  const [listening, switches, sights] = [
    new AbortController(),
    new MutationObserver(check),
    new IntersectionObserver(check),
  ];
  // A transition tells of any change in the inherited colour, but only while the probe is displayed.
  probe.style.setProperty("transition", "color 1ms", "important");
  probe.addEventListener("transitionend", check, listening);
  sights.observe(probe);
  for (const root of probe.ownerDocument.querySelectorAll("html, body")) switches.observe(root, { attributes: true });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", check, listening);
  check();
  return () => {
    listening.abort();
    switches.disconnect();
    sights.disconnect();
  };
}
