// An exhibit: a drawing that one lesson or gallery figure needs, and that no panel of the calculator gives.

import { html, type TemplateResult } from "lit";
import type { Plot } from "../../charts/plot";
import type { Parameter } from "../../model/parameter";
import { chart, type Panel } from "../../panels/panel";

export interface Exhibit extends Pick<Panel, "needs" | "render"> {
  controls?: Parameter[];
}

/** Charts in rows of `columns`, or in one column where there is no room. */
export function chartGrid(columns: number, plots: Plot[]): TemplateResult {
  return html`<div class="grid" style="--columns: ${columns}">${plots.map((plot) => chart(plot))}</div>`;
}
