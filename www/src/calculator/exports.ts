// Results as files. Each carries its problems and the conventions, so that it can be understood on its own.

import type { Plot } from "../charts/plot";
import type { Trace } from "../figure/session";
import { onePerCurve } from "../panels/panel";

const CONVENTIONS: Record<string, string> = {
  axes: "z points out of the top surface. mu = cos(theta). Angles are in degrees.",
  stokes: "q and u and v are in the unit of i: that of planck in a slab and erg/s/cm2/Hz/sr in an atmosphere.",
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
function csv(traces: Trace[], comments: string[], head: string[], rows: (number | undefined)[][]): string {
  return [
    "# StokesLab",
    ...Object.entries(CONVENTIONS).map(([name, text]) => `# ${name}: ${text}`),
    ...onePerCurve(traces).map(({ curve, label, problem }) => comment(`curve ${curve + 1}`, { label, problem })),
    ...comments,
    head.join(),
    ...rows.map((row) => row.join()),
    "",
  ].join("\n");
}

export function profilesCsv(traces: Trace[]): string {
  const tables = traces.map(({ solution, ray }) => ({
    x: solution.frequencies,
    vacuum_wavelength: solution.wavelengths,
    air_wavelength: solution.airWavelengths,
    i: ray.i,
    q: ray.q,
    u: ray.u,
    v: ray.v,
    formation_height_km: ray.formationHeight,
  }));
  type Column = keyof (typeof tables)[number];
  const columns = (Object.keys(tables[0] ?? {}) as Column[]).filter((name) => tables.some((table) => table[name]));
  const rows = traces.flatMap(({ curve, ray }, index) =>
    ray.i.map((_, point) => [curve + 1, ray.mu, ray.azimuth, ...columns.map((name) => tables[index]?.[name]?.[point])]),
  );
  return csv(traces, [], ["curve", "mu", "azimuth", ...columns], rows);
}

/** Whatever the charts show, sweeps and depth plots included. */
export function chartsCsv(traces: Trace[], plots: Plot[]): string {
  const comments = plots.map(({ title, x, y, series }, index) =>
    comment(`chart ${index + 1}`, { title, x: x.label, y: y.label, series: series.map(({ label }) => label) }),
  );
  const rows = plots.flatMap((plot, chart) =>
    plot.series.flatMap(({ x, y }, series) => x.map((at, point) => [chart + 1, series + 1, at, y[point]])),
  );
  return csv(traces, comments, ["chart", "series", "x", "y"], rows);
}

export function resultsJson(traces: Trace[]): string {
  const curves = onePerCurve(traces).map(({ label, problem, solution }) => ({ label, problem, result: solution }));
  return `${JSON.stringify({ format: "stokeslab-results", version: 1, conventions: CONVENTIONS, curves })}\n`;
}

export function download(name: string, content: Blob | string): void {
  const href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
