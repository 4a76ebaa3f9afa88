// The atmosphere's table as the engine read it, and the gas that it computed: any column against depth.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Axis } from "../../charts/plot";
import type { SolvedModel } from "../../generated/types";
import { isAtmosphere } from "../../model/figure";
import { setPath } from "../../model/paths";
import type { Context } from "../panel";

type Columns = Record<string, number[]>;

const FIRST_COLUMN = "temperature_K";
const HEIGHT: Axis = { label: "Height (km)", digits: 4 };
/** A plain model may have one of the others, in place of heights. */
const SCALES: Record<string, Axis> = {
  height_km: HEIGHT,
  column_mass_g_cm2: { label: "Column mass (g cm⁻²)", spacing: "log" },
  tau500: { label: "Optical depth at 500 nm", spacing: "log" },
};

function computedColumns(model: SolvedModel): Columns {
  return {
    height_km: model.height,
    temperature_K: model.temperature,
    electron_density_cm3: model.electronDensity,
    hydrogen_density_cm3: model.hydrogenDensity,
    proton_density_cm3: model.protonDensity,
    column_mass_g_cm2: model.columnMass,
    tau500: model.tau500,
  };
}

export function columns({ figure, session, edit, chart }: Context): TemplateResult {
  const [read, solved] = [session.schedule.get<"readTable">("table"), session.curve(0)];
  const [own, computed] = [
    read?.output.columns ?? {},
    solved?.output.model ? computedColumns(solved.output.model) : {},
  ];
  const scaleOf = (table: Columns): string => Object.keys(SCALES).find((name) => name in table) ?? "";
  const names = Object.keys({ ...own, ...computed }).filter((name) => name !== scaleOf({ ...own, ...computed }));
  const column = names.find((name) => name === figure.view.column) ?? FIRST_COLUMN;
  const [table, shown] = column in computed ? [computed, solved] : [own, read];
  const [depths = [], values = []] = [table[scaleOf(table)], table[column]];
  const wide = Math.min(...values) > 0 && Math.max(...values) > 10 * Math.min(...values);
  const choose = (event: Event): void =>
    edit(setPath(figure, "view.column", (event.target as HTMLSelectElement).value), { source: "column" });
  return html`
      ${chart({
        title: `${depths.length} ${table === own ? "rows" : "computed heights"}`,
        x: SCALES[scaleOf(table)] ?? HEIGHT,
        y: { label: column, spacing: wide ? "log" : "linear" },
        series: [{ label: "", style: 0, dimmed: shown?.dimmed, x: depths, y: values, markers: depths.length <= 200 }],
        legend: true,
        note: isAtmosphere(figure.problem) ? undefined : "A slab is uniform. Choose a model atmosphere.",
      })}
      <label class="beneath">Column
        <select @change=${choose}>
          ${names.map((name) => html`<option .selected=${live(name === column)}>${name}</option>`)}
        </select>
      </label>`;
}
