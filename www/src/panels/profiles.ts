// The emergent profiles, against frequency or wavelength.

import type { Axis, Plot, Series } from "../charts/plot";
import type { Trace } from "../figure/session";
import { isAtmosphere } from "../model/figure";
import { interpolate } from "../model/numbers";
import { setPath } from "../model/paths";
import { openingOf } from "./opening";
import {
  type Context,
  NO_HEIGHTS,
  offsetsOf,
  type Panel,
  QUANTITIES,
  type Quantity,
  signalAxis,
  valuesOf,
} from "./panel";

/** The half-width of the stretched axis's linear part: in Doppler widths, and as a share of the wavelength. */
const CORE = { slab: 2, atmosphere: 2e-5 };

function spectralAxis({ figure, traces }: Context): { axis: Axis; positions(trace: Trace): number[] } {
  const { axis: spacing = "stretched", range, wavelengths: scale = "air" } = figure.view;
  const offsets = ({ solution }: Trace): number[] => offsetsOf(solution);
  const { lineCentre, wavelengths = [], airWavelengths } = traces[0]?.solution ?? {};
  if (lineCentre === undefined) {
    const waiting = traces.length === 0 && isAtmosphere(figure.problem);
    const label = waiting ? "Wavelength (Å)" : "Frequency x (Doppler widths)";
    return { axis: { label, spacing, range, width: CORE.slab }, positions: offsets };
  }
  const width = CORE.atmosphere * lineCentre;
  if (traces.some(({ solution }) => Math.abs((solution.lineCentre ?? 0) - lineCentre) > width)) {
    return { axis: { label: "Distance from line centre (Å, in vacuum)", spacing, range, width }, positions: offsets };
  }
  const inAir = scale === "air" && airWavelengths !== undefined;
  const shown = inAir ? airWavelengths : wavelengths;
  const centre = interpolate(wavelengths, shown, lineCentre) ?? shown[0];
  return {
    axis: { label: `Wavelength in ${inAir ? "air" : "vacuum"} (Å)`, spacing, range, width, centre, digits: 7 },
    positions: ({ solution }) => (inAir ? solution.airWavelengths : solution.wavelengths) ?? [],
  };
}

export function spectralPlot(
  context: Context,
  values: (trace: Trace) => Pick<Series, "y" | "error">,
): Pick<Plot, "x" | "series" | "onZoom"> {
  const { axis, positions } = spectralAxis(context);
  return {
    x: { ...axis, opening: openingOf(context.traces, positions, context.figure.view) },
    series: context.traces.map((trace) => {
      const { label, style, dimmed } = trace;
      return { label, style, dimmed, x: positions(trace), ...values(trace) };
    }),
    onZoom: (range) => context.edit(setPath(context.figure, "view.range", range), { source: "zoom" }),
  };
}

export function profilePanel(quantity: Quantity): Panel {
  const { symbol, title } = QUANTITIES[quantity];
  return {
    name: quantity === "p" ? title : symbol,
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
  name: "Formation height",
  suits: ({ problem }) => isAtmosphere(problem),
  needs: () => ({ curves: "profiles" }),
  render: (context) =>
    context.chart({
      title: "Where the optical depth is 1",
      y: { label: "Height (km)" },
      note: isAtmosphere(context.figure.problem) ? undefined : NO_HEIGHTS,
      ...spectralPlot(context, ({ ray }) => ({ y: ray.formationHeight ?? [] })),
    }),
};
