// The menu of files to save from a solved figure.

import { html, type TemplateResult } from "lit";
import type { Chart } from "../charts/chart";
import { toPng, toSvg } from "../charts/picture";
import type { Session } from "../figure/session";
import { problemsOf } from "../model/edit";
import type { PictureElement } from "../pictures/element";
import { exported } from "../pictures/exported";
import {
  chartsCsv,
  commentedCharts,
  commentedProfiles,
  pictureSheet,
  plotSheet,
  profilesCsv,
  resultsJson,
  type Sheet,
  tableCsv,
} from "./exports";

type Content = () => Promise<Blob | string> | string;

export function exportMenu(
  session: Session,
  figure: ParentNode,
  save: (name: string, content: Content) => void,
): TemplateResult {
  const parts = (): (Chart | PictureElement)[] =>
    [...figure.querySelectorAll<Chart | PictureElement>("stokes-chart, stokes-picture")].filter(
      (part) => part.hasUpdated,
    );
  const sheets = (): Sheet[] =>
    parts().map((part) => ("picture" in part ? pictureSheet(part.picture) : plotSheet(part.shown)));
  const picture = (): string =>
    toSvg(
      parts().map((part) => ("picture" in part ? exported(part.picture) : part.layout)),
      JSON.stringify(problemsOf(session.figure)),
    );
  const computed = session.traces.find(({ solution }) => solution.model);
  const files: [label: string, name: string, Content][] = [
    ["Profiles as plain CSV", "stokeslab-profiles-plain.csv", () => profilesCsv(session.traces)],
    ["Charts as plain CSV", "stokeslab-charts-plain.csv", () => chartsCsv(sheets())],
    ["Results as JSON", "stokeslab-results.json", () => resultsJson(session.traces)],
    ["Charts as PNG", "stokeslab.png", () => toPng(picture())],
    ["Charts as SVG", "stokeslab.svg", picture],
    ["Profiles as CSV with comments", "stokeslab-profiles.csv", () => commentedProfiles(session.traces)],
    ["Charts as CSV with comments", "stokeslab-charts.csv", () => commentedCharts(session.traces, sheets())],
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
