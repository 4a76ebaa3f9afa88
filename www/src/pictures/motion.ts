// The clock of a moving picture. It runs only in view, and for a reader who prefers no motion only if asked to.

import type { ReactiveController, ReactiveElement } from "lit";

export class Motion implements ReactiveController {
  /** How long it has played. Undefined until it first does. */
  seconds?: number;
  private choice?: boolean;
  private moves = false;
  private visible = false;
  private frame = 0;
  private readonly host: ReactiveElement;
  private readonly draw: () => void;
  private readonly reduced: MediaQueryList = matchMedia("(prefers-reduced-motion)");
  private readonly visibility = new IntersectionObserver((entries) => {
    this.visible = entries.at(-1)?.isIntersecting ?? false;
    this.run();
  });

  constructor(host: ReactiveElement, draw: () => void) {
    this.host = host;
    this.draw = draw;
    host.addController(this);
  }

  get playing(): boolean {
    return this.choice ?? !this.reduced.matches;
  }

  /** Whether the picture has anything that moves. */
  set wanted(moves: boolean) {
    this.moves = moves;
    this.run();
  }

  toggle(): void {
    this.choice = !this.playing;
    this.host.requestUpdate();
  }

  hostConnected(): void {
    this.visibility.observe(this.host);
    this.reduced.onchange = () => this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.visibility.disconnect();
    this.reduced.onchange = null;
    this.visible = false;
  }

  private run(last?: number): void {
    if (this.frame || !(this.moves && this.visible && this.playing)) return;
    this.frame = requestAnimationFrame((now) => {
      this.frame = 0;
      this.seconds = (this.seconds ?? 0) + (now - (last ?? now)) / 1000;
      this.draw();
      this.run(now);
    });
  }
}
