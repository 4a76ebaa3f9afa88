// Results as files. A plain CSV holds only headings and numbers. The others carry their problems and the conventions.

import type { Field, Plot } from "../charts/plot";
import { request } from "../engine/client";
import type { Trace } from "../figure/session";
import { csv } from "../model/csv";
import { setPath } from "../model/paths";
import { onePerCurve } from "../panels/panel";
import type { Picture } from "../pictures/picture";

const CONVENTIONS: Record<string, string> = {
  axes: "z points out of the top surface. mu = cos(theta). Angles are in degrees.",
  stokes:
    "q and u and v are in the unit of i: that of planck in a slab and erg/s/cm2/Hz/sr in an atmosphere." +
    " In a cloud it is the continuum at disc centre and Imax in a chart is the largest i of the profile." +
    " A problem with output.instrument has what that records. Its unit replaces those above: continuum is the continuum" +
    " on the same ray and disc-centre that at mu = 1 and peak the largest i. Its scale multiplies all four.",
  linear:
    "Positive Q is parallel to the limb and positive U is 45 degrees anticlockwise from it as the observer sees it." +
    " A problem with output.positiveQ set to radial flips both.",
  circular: "Positive V is right-handed: clockwise for an observer who faces the source.",
  frequency: "x = (frequency - line centre) / Doppler width and so x > 0 is blue. Wavelengths are in angstroms.",
};

/**
 * A comment row that holds JSON. A spreadsheet splits it at commas and semicolons, so none is left inside a string,
 * and a space follows the others: no cell then starts like a formula.
 */
function comment(name: string, value: unknown): string {
  const text = JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"|,/g, (token) =>
    token === "," ? ", " : token.replaceAll(",", "\\u002c").replaceAll(";", "\\u003b"),
  );
  return `# ${name}: ${text}`;
}

/** Users' text goes into the comments only; the rows hold numbers. */
function preamble(traces: Trace[], comments: string[] = []): string {
  return [
    "# StokesLab",
    ...Object.entries(CONVENTIONS).map(([name, text]) => `# ${name}: ${text}`),
    ...onePerCurve(traces).map(({ curve, label, problem }) => comment(`curve ${curve + 1}`, { label, problem })),
    ...comments,
    "",
  ].join("\n");
}

/** A value for all of a trace's points, or one for each. */
type Columns = Record<string, number | number[] | undefined>;

/** A row for each point of each trace. A column that no trace has is left out, unless it is among the first `kept`. */
function pointsCsv(traces: Trace[], columnsOf: (trace: Trace) => Columns, kept = 0): string {
  const tables = traces.map(columnsOf);
  const head = Object.keys(tables[0] ?? {}).filter(
    (name, place) => place < kept || tables.some((table) => table[name] !== undefined),
  );
  const rows = traces.flatMap(({ ray }, index) => {
    const columns = head.map((name) => tables[index]?.[name]);
    return ray.i.map((_, point) => columns.map((column) => (Array.isArray(column) ? column[point] : column)));
  });
  return csv(head, rows);
}

/** The command's ten columns, and after them what only the page has. */
export function profilesCsv(traces: Trace[]): string {
  const columnsOf = ({ curve, solution, ray }: Trace): Columns => ({
    mu: ray.mu,
    azimuth_deg: ray.azimuth,
    x: solution.frequencies,
    vacuum_wavelength_angstrom: solution.wavelengths,
    I: ray.i,
    Q: ray.q,
    U: ray.u,
    V: ray.v,
    error_I: ray.error?.i,
    error_P: ray.error?.p,
    curve: curve + 1,
    air_wavelength_angstrom: solution.airWavelengths,
    formation_height_km: ray.formationHeight,
  });
  return pointsCsv(traces, columnsOf, 10);
}

export function commentedProfiles(traces: Trace[]): string {
  const columnsOf = ({ curve, solution, ray }: Trace): Columns => ({
    curve: curve + 1,
    mu: ray.mu,
    azimuth: ray.azimuth,
    x: solution.frequencies,
    vacuum_wavelength: solution.wavelengths,
    air_wavelength: solution.airWavelengths,
    i: ray.i,
    q: ray.q,
    u: ray.u,
    v: ray.v,
    formation_height_km: ray.formationHeight,
  });
  return preamble(traces) + pointsCsv(traces, columnsOf);
}

/** A map of results, which is exported as one more series. One with regions only illustrates the theory. */
function mapOf({ field }: Plot): Field | undefined {
  return field?.regions ? undefined : field;
}

/** The numbers of a chart or a picture. A point is x and y, and on a map its value. */
export interface Sheet {
  title: string;
  x: string;
  y: string;
  series: { label: string; points: (number | undefined)[][] }[];
}

export function plotSheet(plot: Plot): Sheet {
  const map = mapOf(plot);
  const series = plot.series.map(({ label, x, y }) => ({ label, points: x.map((at, point) => [at, y[point]]) }));
  const cells = map?.x.flatMap((at, column) => map.y.map((up, row) => [at, up, map.values[row]?.[column]])) ?? [];
  if (map) series.push({ label: map.label, points: cells });
  return { title: plot.title, x: plot.x.label, y: plot.y.label, series };
}

/** Each column after the place is a map. */
export function pictureSheet({ title, table }: Picture): Sheet {
  const { head, rows } = table();
  const [x = "", y = "", ...labels] = head;
  const series = labels.map((label, column) => ({
    label,
    points: rows.map((row) => [row[0], row[1], row[column + 2]]),
  }));
  return { title, x, y, series };
}

/** Whatever the charts show, sweeps and depth plots included. */
export function chartsCsv(sheets: Sheet[]): string {
  const rows = sheets.flatMap(({ series }, chart) =>
    series.flatMap(({ points }, index) => points.map((point) => [chart + 1, index + 1, ...point])),
  );
  const head = ["chart", "series", "x", "y", ...(rows.some((row) => row.length > 4) ? ["value"] : [])];
  return csv(
    head,
    rows.map((row) => head.map((_, column) => row[column])),
  );
}

export function commentedCharts(traces: Trace[], sheets: Sheet[]): string {
  const comments = sheets.map(({ series, ...sheet }, index) =>
    comment(`chart ${index + 1}`, { ...sheet, series: series.map(({ label }) => label) }),
  );
  return preamble(traces, comments) + chartsCsv(sheets);
}

export function resultsJson(traces: Trace[]): string {
  const curves = onePerCurve(traces).map(({ label, problem, solution }) => ({ label, problem, result: solution }));
  return `${JSON.stringify({ format: "stokeslab-results", version: 1, conventions: CONVENTIONS, curves })}\n`;
}

/** The table that the engine made for a trace, which opens again as an atmosphere. */
export async function tableCsv({ problem }: Trace): Promise<string> {
  const asking = setPath(setPath(problem, "numerics.estimateError", undefined), "output.table", true);
  return (await request("solve", { problem: asking, onlyAt: 0 })).output.table ?? "";
}
