// The emergent profiles, against frequency or wavelength.

import type { Plot, Series } from "../charts/plot";
import type { Trace } from "../figure/session";
import type { Profiles } from "../generated/types";
import { isAtmosphere } from "../model/figure";
import { setPath } from "../model/paths";
import { type Context, NO_HEIGHTS, type Panel } from "./panel";
import { plotted, QUANTITIES, type Quantity, signalAxis } from "./signals";
import { spectralAxis } from "./spectral-axis";

export function spectralPlot(
  context: Context,
  values: (trace: Trace) => Pick<Series, "y" | "error">,
): Pick<Plot, "x" | "series" | "onZoom"> {
  const { axis, positions } = spectralAxis(context);
  return {
    x: axis,
    series: context.traces.map((trace) => {
      const { label, style, dimmed } = trace;
      return { label, style, dimmed, x: positions(trace), ...values(trace) };
    }),
    onZoom: (range) => context.edit(setPath(context.figure, "view.range", range), { source: "zoom" }),
  };
}

export function profilePanel(quantity: Quantity): Panel {
  const { title } = QUANTITIES[quantity];
  return {
    needs: () => ({ curves: "profiles" }),
    render(context) {
      const { y, note } = signalAxis(quantity, context.figure, context.traces);
      const errorOf = ({ error, i }: Profiles): Series["error"] =>
        quantity === "i"
          ? error?.i.map((relative, index) => relative * (i[index] ?? 0))
          : error?.p.map((absolute) => (note ? 0 : 100 * absolute));
      const preview = context.traces.some((trace) => trace.preview);
      const plot: Plot = {
        title: preview ? "Angle-averaged preview" : title,
        y,
        note,
        ...spectralPlot(context, (trace) => ({ y: plotted(trace, quantity), error: errorOf(trace.ray) })),
      };
      return context.chart(context.fitting?.over(plot, quantity, context) ?? plot);
    },
  };
}

export const heightPanel: Panel = {
  needs: () => ({ curves: "profiles" }),
  render: (context) =>
    context.chart({
      title: "Where the optical depth is 1",
      y: { label: "Height (km)" },
      note: isAtmosphere(context.figure.problem) ? undefined : NO_HEIGHTS,
      ...spectralPlot(context, ({ ray }) => ({ y: ray.formationHeight ?? [] })),
    }),
};
