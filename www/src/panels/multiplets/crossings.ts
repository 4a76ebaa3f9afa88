// The sublevels of a multiplet's upper term against the strength of the field, and where they cross.

import type { TemplateResult } from "lit";
import type { Series } from "../../charts/plot";
import type { LevelDiagram, SolvedMultiplet } from "../../generated/types";
import { formatNumber, halves } from "../../model/numbers";
import { isMultiplet } from "../../model/values";
import type { Context } from "../panel";

const SLAB = { x: "Zeeman splitting νL/ΔνD", y: "Energy (Doppler widths)", symbol: "νL/ΔνD", unit: "" };
const ATMOSPHERE = { x: "Field strength B (G)", y: "Energy (cm⁻¹)", symbol: "B", unit: " G" };
/** A doublet has two crossings, and both interfere. More are given as a range. */
const MOST_LISTED = 2;
/** A field under this share of the first crossing's seems to be none. */
const FAR_BELOW = 0.02;
/** Grey. */
const CROSSING_STYLE = 5;

function seriesOf({ field, sublevels, crossings }: LevelDiagram): Series[] {
  const names = sublevels.map(({ j, m }) => `${halves(j)}, ${m > 0 ? "+" : ""}${halves(m)}`);
  return [
    ...sublevels.map(({ energy }, style) => ({ label: names[style] ?? "", style, x: field, y: energy })),
    ...crossings.map((crossing) => ({
      label: "",
      detail: `Crossing of ${crossing.sublevels.map((place) => `(${names[place]})`).join(" and ")}`,
      style: CROSSING_STYLE,
      x: [crossing.field],
      y: [crossing.energy],
    })),
  ];
}

function captionOf({ field, diagram: { crossings } }: SolvedMultiplet, unit: string): string {
  const key = "Named by J, M.";
  if (!crossings[0]) return `${key} None cross.`;
  const fields = [...new Set(crossings.map((crossing) => formatNumber(crossing.field)))];
  const where =
    fields.length > MOST_LISTED ? `with |ΔM| ≤ 2 from ${fields[0]} to ${fields.at(-1)}` : `at ${fields.join(" and ")}`;
  const far = field > 0 && field < FAR_BELOW * crossings[0].field ? " This field is far weaker, at the very left." : "";
  return `${key} Crossings (dots) ${where}${unit}.${far}`;
}

export function crossings({ figure, traces, chart }: Context): TemplateResult {
  const { solution, dimmed } = traces.find((trace) => trace.solution.multiplet) ?? {};
  const multiplet = solution?.multiplet;
  const { x, y, symbol, unit } = solution?.wavelengths ? ATMOSPHERE : SLAB;
  const own = multiplet ? [multiplet.field] : [];
  return chart({
    title: "Upper sublevels",
    x: { label: x, including: own, marks: own.map((at) => ({ at, text: `${symbol} = ${formatNumber(at)}${unit}` })) },
    y: { label: y },
    series: multiplet ? seriesOf(multiplet.diagram).map((series) => ({ ...series, dimmed })) : [],
    legend: true,
    caption: multiplet && captionOf(multiplet, unit),
    note: multiplet || isMultiplet(figure.problem) ? undefined : "This needs a doublet.",
  });
}
