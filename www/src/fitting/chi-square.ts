// The panel that maps χ² over two keys, with the others held.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Axis, Plot } from "../charts/plot";
import type { ChiSquareMap } from "../generated/types";
import type { Figure } from "../model/figure";
import { boundsOf, formatNumber } from "../model/numbers";
import { numberAt } from "../model/values";
import type { Context } from "../panels/panel";
import type { Fitting } from "./fitting";
import { describeKey, freeable, mapKeys } from "./keys";

/** The shades follow the logarithm of the rise above the least χ², from about this share of it. */
const FIRST_RISE = 0.02;

/** The engine spaces a key's values evenly, or else in even ratios. */
function axisOf(key: string, values: number[], figure: Figure): Axis {
  const { name, unit } = describeKey(key, figure);
  const [[low, high], middle = 0] = [boundsOf(values), values[values.length >> 1]];
  const label = unit ? `${name} (${unit})` : name;
  if (middle - low > (high - low) / 3) return { label, fixed: [low, high] };
  const least = values.find((value) => value > 0) ?? low;
  return { label, fixed: [least, high], spacing: "log" };
}

/** An azimuth is brought within the turn that the map covers. */
function presentValue(key: string, values: number[], { problem }: Figure): number {
  const [value, [low]] = [numberAt(problem, key), boundsOf(values)];
  return key.endsWith("azimuth") ? low + ((((value - low) % 360) + 360) % 360) : value;
}

function plotOf({ keys: [across, up], x, y, chiSquare }: ChiSquareMap, figure: Figure): Plot {
  const values = chiSquare.map((row) => row.map((value) => value ?? Number.NaN));
  const [least, most] = boundsOf(values.flat().filter((value) => value > 0));
  const riseOf = (value: number): number => Math.log1p((value / least - 1) / FIRST_RISE);
  const shareOf = (value: number): number => 1 - riseOf(value) / riseOf(most) || 0;
  const here = { x: [presentValue(across, x, figure)], y: [presentValue(up, y, figure)] };
  return {
    title: "χ² per point",
    x: axisOf(across, x, figure),
    y: axisOf(up, y, figure),
    series: [{ label: "", style: 1, ...here }],
    field: {
      ...{ label: "χ² per point", x, y, values },
      shading: values.map((row) => row.map(shareOf)),
      key: [`χ² = ${formatNumber(most)}`, formatNumber(least)],
    },
    legend: true,
    parametric: true,
  };
}

function keyMenu(fitting: Fitting, keys: [string, string], place: 0 | 1): TemplateResult {
  const { figure } = fitting;
  const offered = new Set([...freeable(figure).map(({ key }) => key), ...keys]);
  const choose = ({ target }: Event): void => {
    const key = (target as HTMLSelectElement).value;
    const other = keys[1 - place] === key ? keys[place] : (keys[1 - place] as string);
    fitting.set({ map: { keys: place ? [other, key] : [key, other] } });
  };
  return html`<select aria-label="Key ${place ? "up" : "across"} the map of χ²" @change=${choose}>
    ${[...offered].map((key) => html`<option value=${key} .selected=${live(key === keys[place])}>${describeKey(key, figure).name}</option>`)}
  </select>`;
}

export function chiSquare(fitting: Fitting, { figure, chart }: Context): TemplateResult {
  const [keys, map] = [mapKeys(figure), fitting.found.map?.fit.map];
  const mapping = fitting.running?.work === "map";
  const note = fitting.isStale("map") && !mapping ? "The settings have changed. Press Map." : undefined;
  return html`
    ${map ? chart({ ...plotOf(map, figure), note }) : html`<p class="absent">${mapping ? "Mapping χ²…" : "Press Map, for χ² over two keys."}</p>`}
    <div class="map-keys">
      ${keys ? ([1, 0] as const).map((place) => keyMenu(fitting, keys, place)) : nothing}
      <button ?disabled=${!fitting.inputFor("map")} @click=${() => fitting.run("map")}>Map</button>
    </div>`;
}
