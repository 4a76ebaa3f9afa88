// Response functions: how one Stokes parameter changes with a key, or with a quantity at each height.

import type { TemplateResult } from "lit";
import type { Field } from "../../charts/plot";
import type { Trace } from "../../figure/session";
import type { ResponseQuantity } from "../../generated/types";
import { isAtmosphere, isCloud } from "../../model/figure";
import { plainSymbol } from "../../model/labels";
import { boundsOf, formatNumber } from "../../model/numbers";
import { parameterFor } from "../../model/parameters";
import { type Context, NO_HEIGHTS } from "../panel";
import { spectralPlot } from "../profiles";
import { type Light, plotted } from "../signals";

const QUANTITIES: Record<ResponseQuantity, [symbol: string, unit: string]> = {
  gauss: ["B", "G"],
  inclination: ["θB", "°"],
  azimuth: ["χB", "°"],
  velocity: ["v", "km/s"],
  temperature: ["T", "K"],
};
/** In per cent. A map that stays below this holds only rounding. */
const NOTHING = 1e-9;

/** The rays of the solve in that slot. */
function tracesIn({ session }: Context, slot: string): Trace[] {
  const shown = session.schedule.get<"solve">(slot);
  if (!shown) return [];
  const { input, output: solution, dimmed } = shown;
  const step = session.labels.length;
  return solution.rays.map((ray, index) => {
    const label = solution.rays.length > 1 ? `μ = ${formatNumber(ray.mu)}` : "";
    return { label, style: index * step, curve: 0, problem: input.problem, solution, ray, dimmed, preview: false };
  });
}

/** A change of a Stokes parameter, in per cent of what the profiles' panels divide by. */
function overIntensity(light: Light, change: number[] = []): number[] {
  return plotted({ ...light, ray: { ...light.ray, q: change } }, "q");
}

function derivative({ figure }: Context, symbol: string, unit?: string): string {
  const [stokes, over] = [(figure.view.stokes ?? "q").toUpperCase(), isCloud(figure.problem) ? "Imax" : "I"];
  return `∂${stokes}/∂${symbol} ÷ ${over} (%${unit ? ` per ${unit === "°" ? "degree" : unit}` : ""})`;
}

export function response(context: Context): TemplateResult {
  const { view, problem } = context.figure;
  const traces = tracesIn(context, "responses");
  const [key = ""] = Object.keys(traces[0]?.ray.responses ?? {});
  const { name = key, symbol = "p", unit } = parameterFor(key, problem) ?? {};
  const valuesOf = (trace: Trace): number[] => overIntensity(trace, trace.ray.responses?.[key]?.[view.stokes ?? "q"]);
  return context.chart({
    title: key ? `Response to ${name.toLowerCase()}` : "Response",
    y: { label: derivative(context, plainSymbol(symbol), unit), including: [-NOTHING, NOTHING] },
    ...spectralPlot({ ...context, traces }, (trace) => ({ y: valuesOf(trace) })),
  });
}

/** Blue and orange, which differ for the colour-blind too. The square root lets weak responses show beside the peak. */
function diverging(label: string, x: number[], y: number[], rows: number[][]): Field {
  // A problem may list its wavelengths in any order.
  const order = [...x.entries()].sort((a, b) => a[1] - b[1]);
  const values = rows.map((row) => order.map(([point]) => row[point] ?? 0));
  const [, largest] = boundsOf([NOTHING, ...values.flat().map(Math.abs)]);
  return {
    label,
    x: order.map(([, at]) => at),
    y,
    values,
    shading: values.map((row) => row.map((value) => Math.sign(value) * Math.sqrt(Math.abs(value) / largest))),
    key: ["0", `+${formatNumber(largest, 2)}`],
    negativeKey: ["0", formatNumber(-largest, 2)],
  };
}

export function responseMap(context: Context): TemplateResult {
  const { view, problem } = context.figure;
  const traces = tracesIn(context, "responseMaps").slice(0, 1);
  const { series, ...spectral } = spectralPlot({ ...context, traces }, ({ ray }) => ({ y: ray.formationHeight ?? [] }));
  const [[trace], [unitDepth]] = [traces, series];
  const [quantity = "gauss", map] = Object.entries(trace?.ray.responseMaps ?? {})[0] ?? [];
  const label = derivative(context, ...QUANTITIES[quantity as ResponseQuantity]);
  const rows = trace && map?.[view.stokes ?? "q"].map((row) => overIntensity(trace, row));
  const field = map && rows && unitDepth && diverging(label, unitDepth.x, map.height, rows);
  const flat = rows?.flat().every((value) => Math.abs(value) <= NOTHING) ? "No response at any height." : undefined;
  return context.chart({
    ...spectral,
    title: label,
    y: { label: "Height (km)", fixed: map && boundsOf(map.height) },
    series: unitDepth && map ? [{ ...unitDepth, label: "τ = 1", style: 5 }] : [],
    field,
    legend: true,
    note: isAtmosphere(problem) ? flat : NO_HEIGHTS,
  });
}
