// What the plots of a computed atmosphere share: their curves, and the heights that they open on.

import type { Axis } from "../../charts/plot";
import type { Trace } from "../../figure/session";
import type { SolvedModel } from "../../generated/types";
import { isAtmosphere } from "../../model/figure";
import { boundsOf } from "../../model/numbers";
import { type Context, NO_HEIGHTS, onePerCurve } from "../panel";

export type Computed = Trace & { model: SolvedModel };

export function computedCurves({ traces }: Context): Computed[] {
  return onePerCurve(traces).flatMap((trace) =>
    trace.solution.model ? { ...trace, model: trace.solution.model } : [],
  );
}

/** Why there is nothing to draw, if that will not change by waiting. */
export function absence(context: Context, lack: string): string | undefined {
  if (!isAtmosphere(context.figure.problem)) return NO_HEIGHTS;
  const isTable = context.session.curve(0)?.standing === "current" && computedCurves(context).length === 0;
  return isTable ? `This table already has its populations, so ${lack}. Open a plain model.` : undefined;
}

/** Twice the temperature of the surface. A chromosphere lies below that, and a transition region runs far beyond. */
export function ceilingOf({ tau500, originalTemperature }: SolvedModel): number {
  return 2 * (originalTemperature.at(tau500.findIndex((tau) => tau >= 1)) ?? 0);
}

/** Those of `values`, one for each height, that lie in gas below the ceiling. */
export function inCoolGas(model: SolvedModel, values: number[]): number[] {
  const ceiling = ceilingOf(model);
  return values.filter((_, node) => (model.originalTemperature[node] ?? 0) <= ceiling);
}

/** It holds the cool gas, and any `more` heights. */
export function heightAxis(curves: Computed[], more: number[] = []): Axis {
  const [low, high] = boundsOf([...curves.flatMap(({ model }) => inCoolGas(model, model.height)), ...more]);
  const margin = 0.03 * (high - low);
  return { label: "Height (km)", digits: 4, opening: low < high ? [low - margin, high + margin] : undefined };
}
