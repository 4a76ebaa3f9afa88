// Where the light comes from: the contribution function of I, as a map of height against wavelength.

import type { TemplateResult } from "lit";
import type { Field, Range } from "../../charts/plot";
import type { Contributions } from "../../generated/types";
import { isAtmosphere } from "../../model/figure";
import { boundsOf } from "../../model/numbers";
import { type Context, NO_HEIGHTS } from "../panel";
import { spectralPlot } from "../profiles";

/** The map opens on the heights that give at least this share of the peak, at some wavelength. */
const NOTICEABLE = 0.1;
/** Gold, which stands out from the blue shades and is not the colour of the first pins. */
const UNIT_DEPTH_STYLE = 4;

function formingHeights({ height, i }: Contributions): Range {
  return boundsOf(
    i.flatMap((column) => {
      const least = NOTICEABLE * Math.max(...column);
      return height.filter((_, node) => (column[node] ?? 0) >= least);
    }),
  );
}

function fieldOf({ height, i }: Contributions, wavelengths: number[]): Field {
  // A problem may list its wavelengths in any order.
  const order = [...wavelengths.entries()].sort((a, b) => a[1] - b[1]);
  return {
    label: "dI/dz (erg s⁻¹ cm⁻² Hz⁻¹ sr⁻¹ km⁻¹)",
    x: order.map(([, wavelength]) => wavelength),
    y: height,
    values: height.map((_, node) => order.map(([point]) => i[point]?.[node] ?? 0)),
    shading: "columns",
    key: ["0", "each wavelength's peak"],
  };
}

export function contributions(context: Context): TemplateResult {
  const [first] = context.traces;
  const { series, ...spectral } = spectralPlot(context, ({ ray }) => ({ y: ray.formationHeight ?? [] }));
  const [map, unitDepth] = [first?.ray.contributions, series[0]];
  return context.chart({
    ...spectral,
    title: context.traces.length > 1 ? "Contribution to I, first curve" : "Contribution to I",
    y: { label: "Height (km)", opening: map && formingHeights(map) },
    series: unitDepth && map ? [{ ...unitDepth, label: "τ = 1", style: UNIT_DEPTH_STYLE }] : [],
    field: unitDepth && map && fieldOf(map, unitDepth.x),
    legend: true,
    note: isAtmosphere(context.figure.problem) ? undefined : NO_HEIGHTS,
  });
}
