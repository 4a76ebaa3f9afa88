// The menu of files to save from a solved figure.

import { html, type TemplateResult } from "lit";
import type { Chart } from "../charts/chart";
import { toPng, toSvg } from "../charts/picture";
import type { Plot } from "../charts/plot";
import type { Session } from "../figure/session";
import { problemsOf } from "../model/edit";
import { chartsCsv, commentedCharts, commentedProfiles, profilesCsv, resultsJson, tableCsv } from "./exports";

type Content = () => Promise<Blob | string> | string;

export function exportMenu(
  session: Session,
  charts: () => Chart[],
  save: (name: string, content: Content) => void,
): TemplateResult {
  const plots = (): Plot[] => charts().map(({ shown }) => shown);
  const picture = (): string =>
    toSvg(
      charts().map(({ layout }) => layout),
      JSON.stringify(problemsOf(session.figure)),
    );
  const computed = session.traces.find(({ solution }) => solution.model);
  const files: [label: string, name: string, Content][] = [
    ["Profiles as plain CSV", "stokeslab-profiles-plain.csv", () => profilesCsv(session.traces)],
    ["Charts as plain CSV", "stokeslab-charts-plain.csv", () => chartsCsv(plots())],
    ["Results as JSON", "stokeslab-results.json", () => resultsJson(session.traces)],
    ["Charts as PNG", "stokeslab.png", () => toPng(picture())],
    ["Charts as SVG", "stokeslab.svg", picture],
    ["Profiles as CSV with comments", "stokeslab-profiles.csv", () => commentedProfiles(session.traces)],
    ["Charts as CSV with comments", "stokeslab-charts.csv", () => commentedCharts(session.traces, plots())],
  ];
  if (computed) files.push(["Computed atmosphere as a table", "stokeslab-atmosphere.csv", () => tableCsv(computed)]);
  return html`
    <button popovertarget="exports">Export</button>
    <div id="exports" popover>
      ${files.map(
        ([label, name, content]) => html`<button popovertarget="exports" popovertargetaction="hide"
          ?disabled=${session.state !== "solved"} @click=${() => save(name, content)}>${label}</button>`,
      )}
    </div>`;
}
