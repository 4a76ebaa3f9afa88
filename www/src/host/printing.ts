// Whether the page is being printed. A browser lays the paper out at once, so the host renders at once too.

import type { ReactiveController, ReactiveElement } from "lit";

export class Printing implements ReactiveController {
  active = false;
  private readonly host: ReactiveElement;
  private readonly flush: () => void;
  private readonly paper: MediaQueryList = matchMedia("print");
  private connection?: AbortController;

  /** `flush` carries out the host's pending update. */
  constructor(host: ReactiveElement, flush: () => void) {
    this.host = host;
    this.flush = flush;
    host.addController(this);
  }

  hostConnected(): void {
    const change = ({ type }: Event): void => {
      this.active = type === "beforeprint" || (type === "change" && this.paper.matches);
      this.host.requestUpdate();
      this.flush();
    };
    this.active = this.paper.matches;
    this.connection = new AbortController();
    addEventListener("beforeprint", change, this.connection);
    addEventListener("afterprint", change, this.connection);
    this.paper.addEventListener("change", change, this.connection);
  }

  hostDisconnected(): void {
    this.connection?.abort();
  }
}
