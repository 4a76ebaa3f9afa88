// An observation alone, as it has been read.

import { html, type TemplateResult } from "lit";
import { observedStokes } from "../../fitting/matching";
import { styleOf } from "../../fitting/points";
import type { Observation } from "../../generated/types";
import { chart } from "../../panels/panel";

export function preview(observation: Observation): TemplateResult[] {
  const { rays, scale } = observation;
  const x = scale === "x" ? { label: "Observed x" } : { label: `Observed wavelength in ${scale} (Å)`, digits: 7 };
  return observedStokes(observation).map((stokes) => {
    const fractional = rays.some((ray) => ray[stokes]?.fractional);
    const series = rays.map((ray, index) => ({
      label: `Ray ${index + 1}`,
      style: styleOf(index, observation),
      scattered: true,
      x: ray.at,
      y: ray[stokes]?.values.map((value) => (value ?? Number.NaN) * (fractional ? 100 : 1)) ?? [],
    }));
    const y = { label: stokes.toUpperCase() + (fractional ? "/I (%)" : ""), including: [0] };
    return html`<div data-preview=${stokes}>${chart({ title: "As read", x, y, series })}</div>`;
  });
}
