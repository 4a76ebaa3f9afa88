// The text inside a plot's frame: the numbers of a map's regions, and the names of an axis's marks.

import { clamp } from "../model/numbers";
import { regionNumbers } from "./field";
import type { Layout } from "./layout";

/** Text at shares of the way across and up. */
export interface Label {
  across: number;
  up: number;
  text: string;
}

/** The height of a row of names, and half the width of a character, as shares of a small plot. */
export const MARK_ROW = 0.09;
const HALF_CHARACTER = 0.014;

/** They go along the top. One that would touch an earlier one takes the next row. */
function markNames({ plot, x }: Layout): Label[] {
  const labels: Label[] = [];
  for (const { at, text } of plot.x.marks?.filter((mark) => x.shows(mark.at)) ?? []) {
    const half = HALF_CHARACTER * text.length;
    const across = clamp(x.share(at), half, 1 - half);
    const near = labels.filter((label) => Math.abs(label.across - across) < 2 * half);
    labels.push({ across, up: Math.min(1 + MARK_ROW / 2, ...near.map(({ up }) => up)) - MARK_ROW, text });
  }
  return labels;
}

export function labelsOf(layout: Layout): Label[] {
  return [...regionNumbers(layout), ...markNames(layout)];
}
