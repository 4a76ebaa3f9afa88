// The calculator's state in the address bar, so that back and forward undo and redo.

import { writeFigure } from "../model/attributes";
import type { Figure } from "../model/figure";
import { writeFragment } from "../model/link";
import { SAME_GESTURE_MS } from "../panels/panel";

/** Browsers refuse addresses past about a megabyte. */
const LONGEST_FRAGMENT = 1_000_000;

/** Undefined if the figure holds a table too long for a link. */
export function fragmentOf(figure: Figure, more: Record<string, string> = {}): string | undefined {
  const fragment = writeFragment({ ...writeFigure(figure), ...more });
  return fragment.length <= LONGEST_FRAGMENT ? fragment : undefined;
}

export class History {
  private last = { source: "", time: 0 };

  /** The figure of the present entry, if this page made the entry. */
  get figure(): Figure | undefined {
    return history.state?.figure;
  }

  record(figure: Figure, source: string, replace = false): void {
    if (JSON.stringify(figure) === JSON.stringify(this.figure)) return;
    const time = performance.now();
    const continues =
      this.figure && source !== "" && source === this.last.source && time - this.last.time < SAME_GESTURE_MS;
    this.last = { source, time };
    try {
      const address = location.pathname + location.search + (fragmentOf(figure) ?? "");
      history[replace || continues ? "replaceState" : "pushState"]({ figure }, "", address);
    } catch {
      // Safari limits how often the address may change. The next change records everything.
    }
  }
}
