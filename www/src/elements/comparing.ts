// Tells a figure's charts when a change begins and ends, and when there is a new example with nothing to compare.

import type { Chart } from "../charts/chart";
import type { Figure } from "../model/figure";
import { getPath } from "../model/paths";
import { usesStoredTable } from "../model/populations";
import { type Gesture, SAME_GESTURE_MS } from "../panels/panel";

/** The reader sees a curve at its true size for this long, before an axis closes in on it. */
const MAGNIFY_MS = 700;
/** A change in any of these makes it another example. */
const SUBJECT = ["kind", "line", "table", "atom", "continuumOnly"].map((key) => `problem.medium.${key}`);

export class Comparing {
  /** The change that is going on, or was the last. Undefined for a new example. */
  gesture?: Gesture;
  private time = 0;
  private magnifying?: ReturnType<typeof setTimeout>;
  private readonly charts: () => Chart[];

  constructor(charts: () => Chart[]) {
    this.charts = charts;
  }

  edit(from: Figure, to: Figure, gesture: Gesture, shortcuts: string): void {
    const [last, time] = [this.gesture, performance.now()];
    const continues = last?.source === gesture.source && (last.dragging || time - this.time < SAME_GESTURE_MS);
    if (from === to && !continues) return;
    [this.gesture, this.time] = [gesture, time];
    this.wait();
    const recomputed = usesStoredTable(from.problem) !== usesStoredTable(to.problem);
    if (recomputed || SUBJECT.some((path) => getPath(from, path) !== getPath(to, path))) this.forget();
    else if (!continues) {
      // A zoom, a pin or another panel leaves the curves as they are, and so the earlier ones too.
      const movesCurves = gesture.source !== "" && gesture.source !== "zoom";
      for (const chart of this.charts()) {
        chart.comparison.begin(movesCurves ? chart.shown : undefined, shortcuts);
        chart.refresh();
      }
    }
  }

  forget(): void {
    this.gesture = undefined;
    this.wait();
    for (const chart of this.charts()) {
      chart.comparison.forget();
      chart.refresh();
    }
  }

  /** Every curve answers the present settings. */
  settle(): void {
    if (!this.gesture || this.gesture.dragging) return;
    this.magnifying ??= setTimeout(() => {
      for (const chart of this.charts()) if (chart.comparison.magnify()) chart.refresh();
    }, MAGNIFY_MS);
  }

  private wait(): void {
    clearTimeout(this.magnifying);
    this.magnifying = undefined;
  }
}
