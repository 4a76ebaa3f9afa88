// A chart's memory while controls move: the axes that it holds, and the curves as they were before the change.

import { interpolate } from "../model/numbers";
import { Holds, type Layout, layOut } from "./layout";
import type { Plot, Series } from "./plot";

/** An axis this much longer than its curves need is worth fitting. */
const SLACK = 1.15;
const SAMPLES = 40;

export class Comparison {
  /** How many times the axes were last narrowed unasked, until the next change. */
  magnified?: number;
  private readonly holds = new Holds();
  /** Until the reader changes something, the axes follow the curves as those come in. */
  holding = false;
  private earlier?: Plot;
  /** The first plot of this change with each set of the solver's shortcuts, which shift the curves by themselves. */
  private origins = new Map<string, Plot>();

  get slack(): boolean {
    return Math.max(this.holds.x.slack, this.holds.y.slack) > SLACK;
  }

  layOut(plot: Plot): Layout {
    if (!this.holding) this.fit();
    return layOut(plot, this.holds);
  }

  /** The reader begins a change. `plot` is what to compare with, if that is no longer what it was. */
  begin(plot: Plot | undefined, shortcuts: string): void {
    this.holding = true;
    this.magnified = undefined;
    if (plot) [this.earlier, this.origins] = [plot, new Map([[shortcuts, plot]])];
  }

  forget(): void {
    [this.holding, this.magnified, this.earlier] = [false, undefined, undefined];
    this.origins.clear();
  }

  /** A chart that joins others on the same x axis takes that from them. */
  join({ holding, holds }: Comparison): void {
    this.holding = holding;
    this.holds.x.copy(holds.x);
  }

  fit(axes: ("x" | "y")[] = ["x", "y"]): void {
    for (const axis of axes) this.holds[axis].release();
  }

  /** Fits the axes on which the curves are too small to read. False if there are none. */
  magnify(): boolean {
    const axes = (["y", "x"] as const).filter((axis) => this.holds[axis].illegible);
    if (!axes[0]) return false;
    this.magnified = this.holds[axes[0]].slack;
    // The earlier curves would now be mere lines across the plot.
    if (axes[0] === "y") this.earlier = undefined;
    this.fit(axes);
    return true;
  }

  /** The curves from before the change, if they belong on this plot's axes. */
  before({ x, y }: Plot, earlier = this.earlier): Series[] {
    return earlier?.x.label === x.label && earlier.y.label === y.label ? earlier.series : [];
  }

  /** How far the curves have moved since the change began, as a share of the plot's height. */
  response({ plot, x, y }: Layout, shortcuts: string): number {
    if (!this.origins.has(shortcuts)) this.origins.set(shortcuts, plot);
    const moves = this.before(plot, this.origins.get(shortcuts)).flatMap((was, index) => {
      const now = plot.series[index];
      const stride = Math.ceil(was.x.length / SAMPLES);
      return was.x.map((at, point) => {
        if (!now || point % stride || !x.shows(at)) return 0;
        const paired = plot.parametric || was.x.length === 1;
        const height = paired ? now.y[point] : interpolate(now.x, now.y, at);
        const across = paired ? x.share(now.x[point] ?? at) - x.share(at) : 0;
        return Math.hypot(across, y.share(height ?? Number.NaN) - y.share(was.y[point] ?? Number.NaN)) || 0;
      });
    });
    return moves.reduce((a, b) => Math.max(a, b), 0);
  }
}
