// The emergent profiles, against frequency or wavelength.

import type { Plot, Series } from "../charts/plot";
import type { Trace } from "../figure/session";
import { isAtmosphere } from "../model/figure";
import { setPath } from "../model/paths";
import { type Context, NO_HEIGHTS, type Panel, QUANTITIES, type Quantity, signalAxis, valuesOf } from "./panel";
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
      const { y, note } = signalAxis(
        quantity,
        context.figure,
        context.traces.map(({ ray }) => ray),
      );
      const values = ({ ray }: Trace): Pick<Series, "y" | "error"> => ({
        y: valuesOf(ray, quantity),
        error:
          quantity === "i"
            ? ray.error?.i.map((relative, index) => relative * (ray.i[index] ?? 0))
            : ray.error?.p.map((absolute) => (note ? 0 : 100 * absolute)),
      });
      const preview = context.traces.some((trace) => trace.preview);
      return context.chart({
        title: preview ? "Angle-averaged preview" : title,
        y,
        note,
        ...spectralPlot(context, values),
      });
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
