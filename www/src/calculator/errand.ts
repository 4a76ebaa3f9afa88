// A request that is none of the figure's, such as reading a table. It too may have to wait for an engine.

import type { Waiter } from "../engine/client";
import { NOTICE_MS } from "../figure/schedule";

export class Errand implements Waiter {
  private share?: number;
  private noticeable = false;
  private readonly changed: () => void;

  constructor(changed: () => void) {
    this.changed = changed;
    setTimeout(() => {
      this.noticeable = true;
      if (this.share !== undefined) changed();
    }, NOTICE_MS);
  }

  readonly onDownload = (share: number | undefined): void => {
    this.share = share;
    if (this.noticeable) this.changed();
  };

  /** The share of an engine that has arrived, once the wait has been long enough to show. */
  get download(): number | undefined {
    return this.noticeable ? this.share : undefined;
  }
}
