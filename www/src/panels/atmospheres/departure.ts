// The departure coefficients of the line's atom, against height.

import type { TemplateResult } from "lit";
import { boundsOf } from "../../model/numbers";
import type { Context } from "../panel";
import { absence, computedCurves, heightAxis, inCoolGas } from "./heights";

export function departure(context: Context): TemplateResult {
  const curves = computedCurves(context);
  const levels = curves.flatMap(({ model, label: curve, dimmed }) => {
    const own = [model.lower, model.upper];
    const others = context.figure.view.allLevels
      ? [...model.levels.keys()].filter((place) => !own.includes(place))
      : [];
    return [...own, ...others].map((place, rank) => {
      const { label = "", departure: y = [] } = model.levels[place] ?? {};
      const name = `${["Lower", "Upper"][rank] ?? `Level ${place}`}: ${label}`;
      return { model, series: { label: curves.length > 1 ? `${name}, ${curve}` : name, dimmed, x: model.height, y } };
    });
  });
  const shown = levels.flatMap(({ model, series }) => inCoolGas(model, series.y)).filter((value) => value > 0);
  return context.chart({
    title: "Departure coefficients",
    x: heightAxis(curves),
    y: { label: "n/n(LTE)", spacing: "log", including: [0.5, 2], opening: boundsOf(shown) },
    series: levels.map(({ series }, style) => ({ ...series, style })),
    legend: true,
    note: absence(context, "it has no departure coefficients"),
  });
}
