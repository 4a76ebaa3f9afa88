// The redistribution function R(x, x′, Θ): a map with Bommier's domains, and cuts through it.

import { SHADES } from "../charts/field";
import type { Needs } from "../figure/session";
import { defaults } from "../generated/constants";
import type { Magnetic } from "../generated/types";
import { type Figure, isAtmosphere, VIEW_ANGLE } from "../model/figure";
import { formatNumber } from "../model/numbers";
import { effective, numberAt } from "../model/values";
import type { Panel } from "./panel";

const SLOT = "redistribution";
const GRID = { extent: 8, points: 161 };
/** The absorbed frequencies of the cuts. */
const CUTS = [0, 2, 3, 4, 6];

/** An atmosphere has another damping at each height, so its map is for a typical one. */
function dampingOf({ problem }: Figure): number {
  return isAtmosphere(problem) ? defaults.map.damping : numberAt(problem, "medium.damping");
}

function needs(figure: Figure): Needs {
  const input = {
    ...GRID,
    damping: dampingOf(figure),
    angle: figure.view.angle ?? VIEW_ANGLE,
    function: figure.view.function,
    magnetic: effective(figure.problem, "scattering.magnetic") as Magnetic,
    cutoff: numberAt(figure.problem, "scattering.cutoff"),
  };
  return { tasks: [{ slot: SLOT, job: { operation: "redistributionMap", input } }] };
}

function describe(figure: Figure): { symbol: string; title: string } {
  return {
    symbol: figure.view.function === "r-iii" ? "R III" : "R II",
    title: `Θ = ${formatNumber(figure.view.angle ?? VIEW_ANGLE)}°, a = ${formatNumber(dampingOf(figure))}`,
  };
}

export const redistributionPanel: Panel = {
  needs,
  render({ figure, session, chart }) {
    const map = session.schedule.get<"redistributionMap">(SLOT)?.output;
    const { symbol, title } = describe(figure);
    const domains = figure.view.function === "r-iii" ? "1 core, 2 mixed, 3 wing" : "4 core, 5 wing";
    return chart({
      title: `${symbol} at ${title}`,
      x: { label: "Absorbed x′" },
      y: { label: "Emitted x", fixed: [-GRID.extent, GRID.extent] },
      series: [],
      field: map && {
        label: symbol,
        x: map.frequencies,
        y: map.frequencies,
        values: map.values,
        shading: "decades",
        regions: map.domains,
      },
      caption: `Each of the ${SHADES} shades is a factor of 10. Lines part the domains: ${domains}.`,
      parametric: true,
    });
  },
};

export const redistributionCutsPanel: Panel = {
  needs,
  render({ figure, session, chart }) {
    const shown = session.schedule.get<"redistributionMap">(SLOT);
    const { frequencies = [], values = [] } = shown?.output ?? {};
    const { symbol, title } = describe(figure);
    const series = CUTS.map((absorbed, style) => {
      const column = frequencies.findIndex((x) => x > absorbed - 1e-9);
      const cut = values.map((row) => row[column] ?? 0);
      const peak = Math.max(...cut);
      return {
        label: `x′ = ${absorbed}`,
        style,
        dimmed: shown?.dimmed,
        x: frequencies,
        y: cut.map((value) => value / peak),
      };
    });
    return chart({
      title,
      x: { label: "Emitted x" },
      y: { label: `${symbol} over its peak`, including: [0] },
      series,
      legend: true,
    });
  },
};
