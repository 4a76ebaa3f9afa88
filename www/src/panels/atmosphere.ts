// The atmosphere's table, as the engine read it: any column against height.

import { html } from "lit";
import type { Job } from "../figure/schedule";
import { type Figure, isAtmosphere } from "../model/figure";
import { getPath, setPath } from "../model/paths";
import { lineOf } from "../model/values";
import type { Panel } from "./panel";

const HEIGHT = "height_km";
const FIRST_COLUMN = "temperature_K";

function reading({ problem }: Figure): Job<"readTable"> {
  const table = getPath(problem, "medium.table");
  return { operation: "readTable", input: typeof table === "string" ? { table } : { line: lineOf(problem) } };
}

export const atmospherePanel: Panel = {
  name: "Atmosphere",
  suits: ({ problem }) => isAtmosphere(problem),
  needs: (figure) => ({ tasks: isAtmosphere(figure.problem) ? [{ slot: "table", job: reading(figure) }] : [] }),
  render({ figure, session, edit, chart }) {
    const shown = session.schedule.get<"readTable">("table");
    const { [HEIGHT]: heights = [], ...columns } = shown?.output.columns ?? {};
    const column = Object.hasOwn(columns, figure.view.column ?? "") ? (figure.view.column as string) : FIRST_COLUMN;
    const values = columns[column] ?? [];
    const wide = Math.min(...values) > 0 && Math.max(...values) > 10 * Math.min(...values);
    const choose = (event: Event): void =>
      edit(setPath(figure, "view.column", (event.target as HTMLSelectElement).value), { source: "column" });
    return html`
      ${chart({
        title: `${heights.length} rows`,
        x: { label: "Height (km)", digits: 4 },
        y: { label: column, spacing: wide ? "log" : "linear" },
        series: [{ label: "", style: 0, dimmed: shown?.dimmed, x: heights, y: values, markers: heights.length <= 200 }],
        legend: true,
        note: isAtmosphere(figure.problem) ? undefined : "A slab is uniform. Choose a model atmosphere.",
      })}
      <label class="beneath">Column
        <select @change=${choose}>
          ${Object.keys(columns).map((name) => html`<option .selected=${name === column}>${name}</option>`)}
        </select>
      </label>`;
  },
};
