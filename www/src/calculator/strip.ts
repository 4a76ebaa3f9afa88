// Where the panels go. On a phone they are a strip, of which two are in view: the ones that answer the slider.

import type { Chart } from "../charts/chart";
import type { Figure } from "../model/figure";
import { clamp } from "../model/numbers";

/** A curve that moves by less than this share of its plot is not responding. */
const NOTICEABLE = 0.02;
/** A panel gives up its place only to one that responds this many times more, so that places do not flicker. */
const ADVANTAGE = 2;

/** The columns and rows of the panels on a wide screen. A spectrograph is two whole rows. */
export function gridOf({ panels }: Figure): { columns: number; rows: number } {
  const slits = panels.filter((name) => name.startsWith("spectrograph")).length;
  const count = panels.filter((name) => name !== "fit").length - slits;
  const columns = count === 4 ? 2 : count <= 6 ? clamp(count, 1, 3) : 4;
  const least = panels.includes("disc") || panels.includes("atom") ? 2 : 0;
  return { columns, rows: Math.max(Math.max(Math.ceil(count / columns), least) + 2 * slits, 1) };
}

function responseOf(panel: HTMLElement, shortcuts: string): number {
  const chart = panel.querySelector<Chart>("stokes-chart");
  // The iterations differ at every solve, which says nothing about the light.
  return chart && panel.dataset.panel !== "convergence" ? chart.comparison.response(chart.layout, shortcuts) : 0;
}

/** Swaps panels in view for those out of view that respond more. `shortcuts` are those of the curves on show. */
export function showResponding(strip: HTMLElement, shortcuts: string): void {
  if (strip.scrollWidth <= strip.clientWidth) return;
  const { left, right } = strip.getBoundingClientRect();
  const entries = [...strip.querySelectorAll<HTMLElement>(".panel")]
    .map((panel, index) => {
      const { x, width } = panel.getBoundingClientRect();
      const place = panel.style.getPropertyValue("--place") || String(index);
      const inView = left < x + width / 2 && x + width / 2 < right;
      return { panel, place, inView, response: responseOf(panel, shortcuts) };
    })
    .sort((a, b) => b.response - a.response);
  const hidden = entries.filter(({ inView }) => !inView);
  for (const shown of entries.filter(({ inView }) => inView).reverse()) {
    const rival = hidden.shift();
    if (rival && rival.response > Math.max(NOTICEABLE, ADVANTAGE * shown.response)) {
      [shown.place, rival.place] = [rival.place, shown.place];
    }
  }
  // A browser would scroll after the panel that it had snapped to.
  const { scrollLeft } = strip;
  for (const { panel, place } of entries) panel.style.setProperty("--place", place);
  strip.scrollLeft = scrollLeft;
}

export function restoreOrder(strip: HTMLElement): void {
  for (const panel of strip.querySelectorAll<HTMLElement>(".panel")) panel.style.removeProperty("--place");
}
