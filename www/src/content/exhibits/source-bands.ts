// P_Q of Paletou & Faurobert-Scholl (1997) through the upper half of a slab, two frequencies to a chart.

import type { Plot } from "../../charts/plot";
import { chartGrid, type Exhibit } from "./exhibit";

const BANDS = ["Core", "Near wing", "Far wing"];

export const sourceBands: Exhibit = {
  needs: () => ({ curves: "interior" }),
  render({ traces: [trace] }) {
    const { position = [], profiles = [] } = trace?.solution.depth ?? {};
    const depths = position.slice(0, Math.ceil(position.length / 2));
    const plot = (title: string, band: number): Plot => ({
      title,
      x: { label: "Optical depth τ, to mid-slab", spacing: "log" },
      y: { label: "PQ = −S²₀", including: [0] },
      legend: true,
      series: profiles.slice(2 * band, 2 * band + 2).map(({ at, polarizedSource }, style) => ({
        label: `x = ${at}`,
        style,
        x: depths,
        y: polarizedSource.slice(0, depths.length).map((value) => -value),
      })),
    });
    return chartGrid(BANDS.length, BANDS.map(plot));
  },
};
