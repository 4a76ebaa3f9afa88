// Axes that move to their new ends where the reader can watch, and do not jump there.

import { identityOf } from "./hold";
import type { Layout } from "./layout";
import type { Range } from "./plot";
import { Scale } from "./scale";

const WIDEN_MS = 160;
const NARROW_MS = 700;

/** Lengths change by equal factors in equal times, as in a zoom. */
function between(from: Scale, to: Scale, progress: number): Scale {
  const ratio = to.span / from.span;
  const share = Math.abs(ratio - 1) < 1e-6 ? progress : (ratio ** progress - 1) / (ratio - 1);
  return new Scale(to.axis, from.ends.map((end, side) => end + share * ((to.ends[side] ?? end) - end)) as Range);
}

export class Glide {
  private motion?: { from: Layout; began: number; duration: number };
  private target?: Layout;

  /** Sets off from wherever the axes are now. Without `visibly`, or on other axes, it arrives at once. */
  to(target: Layout, visibly: boolean): void {
    const [last, from] = [this.target, this.now];
    const axes = ["x", "y"] as const;
    this.target = target;
    const same =
      last && !last.blank && axes.every((name) => identityOf(last[name].axis) === identityOf(target[name].axis));
    if (!same || !from || !visibly || matchMedia("(prefers-reduced-motion)").matches) this.motion = undefined;
    else if (axes.some((name) => String(last[name].ends) !== String(target[name].ends))) {
      const narrows = axes.some((name) => target[name].span < 0.9 * from[name].span);
      this.motion = { from, began: performance.now(), duration: narrows ? NARROW_MS : WIDEN_MS };
    }
  }

  /** The target itself, once it is reached. */
  get now(): Layout | undefined {
    const { motion, target } = this;
    const time = motion ? (performance.now() - motion.began) / motion.duration : 1;
    if (!motion || !target || time >= 1) return target;
    const progress = 1 - (1 - time) ** 2;
    return { ...target, x: between(motion.from.x, target.x, progress), y: between(motion.from.y, target.y, progress) };
  }
}
