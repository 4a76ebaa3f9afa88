// The panel of what the model leaves unexplained, in units of the noise.

import { html, type TemplateResult } from "lit";
import { dottedStyle, type Series } from "../charts/plot";
import { STOKES } from "../model/figure";
import { formatNumber } from "../model/numbers";
import type { Context } from "../panels/panel";
import { spectralPlot } from "../panels/profiles";
import { exerciseOf } from "./exercise/draws";
import type { Fitting } from "./fitting";
import { lackingNoise } from "./matching";
import { placingOf, selecting } from "./points";

export function residuals(fitting: Fitting, context: Context): TemplateResult {
  const { observation, observed } = fitting;
  const { output, dimmed } = observed.comparison ?? {};
  const [solution] = output?.solutions ?? [];
  const placing = observation && placingOf(observation, context);
  if (!output || !solution || !placing) {
    const noiseless = observation && lackingNoise(observation, context.figure.fit).length > 0;
    const awaited = !observation && exerciseOf(context.figure) ? "The residuals come with your observation." : "";
    return html`<p class="absent">${noiseless ? "Residuals need the noise." : awaited}</p>`;
  }
  const series = STOKES.flatMap((stokes, place): Series[] => {
    // An exercise's signal of no weight is one that was not observed.
    if (exerciseOf(context.figure) && context.figure.fit?.weights?.[stokes] === 0) return [];
    const rays = solution.rays.flatMap((ray, index) => {
      const [at, values] = [output.observation.rays[index]?.at, ray[stokes]?.residuals];
      return at && values?.some((value) => value !== null) ? { at, values } : [];
    });
    const chiSquare = solution.chiSquares[stokes];
    const label = `${stokes.toUpperCase()}${chiSquare === undefined ? "" : `: χ² = ${formatNumber(chiSquare)}`}`;
    const x = rays.flatMap(({ at }) => at.map(placing.onAxis));
    const y = rays.flatMap(({ values }) => values.map((value) => value ?? Number.NaN));
    return rays.length
      ? [{ label, detail: stokes.toUpperCase(), style: dottedStyle(place), scattered: true, dimmed, x, y }]
      : [];
  });
  // An axis does not close in on values that are all within its least reach, as those of a good fit by hand may be.
  const reach = exerciseOf(context.figure) ? 1 : 3;
  return context.chart({
    ...spectralPlot(context, () => ({ y: [] })),
    ...selecting(fitting, placing),
    title: "Observed − model",
    y: { label: "Residual (σ)", including: [-reach, reach] },
    series,
    legend: true,
  });
}
