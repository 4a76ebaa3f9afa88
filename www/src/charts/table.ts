import { html, type TemplateResult } from "lit";
import { formatNumber } from "../model/numbers";
import type { Field, Plot } from "./plot";

export function dataTable(caption: string, head: string[], rows: string[][]): TemplateResult {
  return html`<div class="data" tabindex="0" role="group" aria-label=${caption}>
    <table>
      <thead><tr>${head.map((cell) => html`<th scope="col">${cell}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table>
  </div>`;
}

const FIELD_ROWS = 21;

/** A map has too many points to list, so this takes a coarser grid from it. */
function fieldRows({ x, y, values, regions }: Field, digits = 3): string[][] {
  const kept = (positions: number[]): [number, number][] =>
    [...positions.entries()].filter(
      ([index]) => index % Math.ceil((positions.length - 1) / (FIELD_ROWS - 1) || 1) === 0,
    );
  return kept(x).flatMap(([column, across]) =>
    kept(y).map(([row, up]) => [
      formatNumber(across, digits),
      ...[up, values[row]?.[column], regions?.[row]?.[column]].flatMap((value) =>
        value === undefined ? [] : formatNumber(value, 4),
      ),
    ]),
  );
}

/** Every point of a plot, for those who cannot see it or want the numbers. */
export function plotTable({ title, x, y, series, field }: Plot): TemplateResult {
  if (field) {
    const head = [x.label, y.label, field.label, ...(field.regions ? ["Region"] : [])];
    return dataTable(`${title}: data`, head, fieldRows(field, x.digits));
  }
  const named = series.length > 1;
  const rows = series.flatMap((entry) =>
    entry.x.map((at, index) => [
      ...(named ? [entry.detail ?? entry.label] : []),
      formatNumber(at, (x.digits ?? 3) + 2),
      formatNumber(entry.y[index] ?? Number.NaN, 5),
    ]),
  );
  return dataTable(`${title}: data`, [...(named ? ["Curve"] : []), x.label, y.label], rows);
}
