// A level diagram: the sublevels of both levels, each with its population at one depth.

import { html, nothing, svg, type TemplateResult } from "lit";
import { dataTable } from "../charts/table";
import { formatNumber, halves } from "../model/numbers";
import { hasLevels, NO_LEVELS } from "./interior";
import type { Context } from "./panel";

const WIDTH = 340;
const BAR = 30;

interface Sublevel {
  /** 2M, which is a whole number. */
  twice: number;
  /** The population's excess over the level's mean, in per cent. */
  excess: number;
}

function sublevels(populations: number[] = []): Sublevel[] {
  return populations.map((population, index) => ({
    twice: 2 * index - (populations.length - 1),
    excess: Math.abs(population - 1) < 1e-9 ? 0 : 100 * (population - 1),
  }));
}

function diagram(lower: Sublevel[], upper: Sublevel[]): TemplateResult {
  const pitch = Math.min((WIDTH - 50) / Math.max(lower.length, upper.length), 84);
  const across = ({ twice }: Sublevel): number => WIDTH / 2 + 22 + (twice * pitch) / 2;
  const largest = Math.max(...[...lower, ...upper].map(({ excess }) => Math.abs(excess)), 0.01);
  const [high, low] = [58, 158];
  const level = (name: string, list: Sublevel[], y: number, outward: number): TemplateResult => svg`
    <text x="0" y=${y - 2}>${name}</text><text x="0" y=${y + 12}>J = ${halves((list.length - 1) / 2)}</text>
    ${list.map((sublevel) => {
      const [x, height] = [across(sublevel), (BAR * sublevel.excess) / largest];
      return svg`
        <rect class=${height > 0 ? "ray" : "field"} x=${x - 0.18 * pitch} width=${0.36 * pitch}
          y=${y - Math.max(height, 0)} height=${Math.abs(height)}></rect>
        <path class="level" d="M${x - 0.4 * pitch} ${y}h${0.8 * pitch}"></path>
        <text class="strong" x=${x} y=${y + 4 + outward * (BAR + 10)} text-anchor="middle" font-size=${pitch < 50 ? 8 : 11}>
          ${sublevel.excess > 0 ? "+" : ""}${formatNumber(sublevel.excess, 2)}</text>`;
    })}`;
  const isAllowed = (from: Sublevel, to: Sublevel): boolean =>
    Math.abs(to.twice - from.twice) <= 2 && !(from.twice === 0 && to.twice === 0 && lower.length === upper.length);
  const transitions = lower.flatMap((from) =>
    upper.filter((to) => isAllowed(from, to)).map((to) => `M${across(from)} ${low}L${across(to)} ${high}`),
  );
  const wider = lower.length > upper.length ? lower : upper;
  return html`<svg class="sketch" viewBox="0 0 ${WIDTH} 228" role="img"
    aria-label="Sublevel populations; the table below has the numbers">
    <path class="faint" d=${transitions.join("")}></path>
    ${level("upper", upper, high, -1)} ${level("lower", lower, low, 1)}
    <text x="0" y="222">M</text>
    ${wider.map((sublevel) => svg`<text x=${across(sublevel)} y="222" text-anchor="middle">${halves(sublevel.twice / 2)}</text>`)}
  </svg>`;
}

export function levels({ figure, traces }: Context): TemplateResult {
  const { position = [], levels } = traces.find(({ solution }) => solution.depth?.levels)?.solution.depth ?? {};
  const index = Math.round((figure.view.depth ?? 0) * (position.length - 1));
  const [lower, upper] = [sublevels(levels?.lowerPopulations[index]), sublevels(levels?.upperPopulations[index])];
  const rows = Object.entries({ upper, lower }).flatMap(([name, list]) =>
    list.map(({ twice, excess }) => [name, halves(twice / 2), formatNumber(excess, 5)]),
  );
  return html`
    <div class="panel-head"><span class="panel-title">
      <b>Populations (% over the mean)</b> ${levels ? `at τ = ${formatNumber(position[index] ?? 0, 2)}` : nothing}
    </span></div>
    ${
      levels
        ? html`${diagram(lower, upper)}
          <details><summary>Data</summary>${dataTable("Sublevel populations", ["Level", "M", "Excess (%)"], rows)}</details>`
        : html`<p class="absent">${hasLevels(figure) ? nothing : NO_LEVELS}</p>`
    }`;
}
