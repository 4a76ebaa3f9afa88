// The line that says how the solve went, and the messages beneath it.

import { html, nothing, type TemplateResult } from "lit";
import { ProblemError } from "../engine/errors";
import type { Session } from "../figure/session";
import { formatNumber } from "../model/numbers";

/** The keys of `numerics` that do not name their grid in plain words. */
const GRIDS: Record<string, string> = { legendreDegree: "Legendre degree", accuracy: "populations" };

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function summary(session: Session): string {
  const shown = session.curve(0);
  if (!shown) return session.state === "solved" ? "Done" : "Starting…";
  const { milliseconds, threads, output, extra } = shown;
  const error = (extra ?? output).error;
  return [
    milliseconds < 1000
      ? `${formatNumber(Math.max(milliseconds, 0.1), 2)} ms`
      : `${formatNumber(milliseconds / 1000, 2)} s`,
    counted(threads, "thread"),
    counted(output.iterations, "iteration"),
    session.drafting && "draft",
    error &&
      `error ${formatNumber(100 * error.i, 1)}% of I and ${formatNumber(100 * error.p, 1)}% in polarization, mostly from the ${GRIDS[error.grid] ?? error.grid}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** A download takes the place of a solve in the same elements, so that nothing jumps when the solve begins. */
function meter(download: number | undefined, progress?: number): TemplateResult {
  const [text, label] = download === undefined ? ["Solving…", "Progress"] : ["Downloading…", "Solver download"];
  return html`<span>${text}</span> <progress aria-label=${label} value=${download ?? progress}></progress>`;
}

/** `download` is the share of an engine that has arrived, while something other than the figure waits for one. */
export function status(session: Session, download?: number): TemplateResult {
  const { state, schedule } = session;
  const run = (label: string): TemplateResult =>
    html`<button class="primary" @click=${() => session.start()}>${label}</button>`;
  let content: TemplateResult;
  if (download !== undefined && schedule.progress === undefined) content = meter(download);
  else if (state === "waiting") content = html`${run("Run")} <span>Not solved yet</span>`;
  else if (state === "cancelled") content = html`${run("Run")} <span>Cancelled</span>`;
  else if (state === "failed")
    content = html`${schedule.failure instanceof ProblemError ? nothing : run("Try again")} <span>Not solved</span>`;
  else if (schedule.progress === undefined) content = html`<span>${summary(session)}</span>`;
  else {
    content = html`${meter(schedule.download, schedule.progress)}
      <button @click=${() => schedule.cancel()}>Cancel</button>`;
  }
  return html`<div class="status ${state}">${content}</div>`;
}

/** `complaints` and `doubts` are about the page's own input: what was ignored, and what may be a slip. */
export function messages(session: Session, complaints: string[], doubts: string[], explained?: RegExp): TemplateResult {
  const warnings = session.warnings.filter((warning) => !explained?.test(warning));
  const failure = session.schedule.failure;
  const errors = [...complaints, ...(failure ? [failure.message] : [])];
  return html`
    <div role="alert">${errors.map((text) => html`<p class="message error">${text}</p>`)}</div>
    <div role="status">${[...doubts, ...warnings].map((text) => html`<p class="message">${text}</p>`)}</div>`;
}

/** What was read from a plain model, and what was assumed, for the first curve on show. */
export function assumptions(session: Session, open: boolean): TemplateResult | typeof nothing {
  const notes = session.curve(0)?.output.model?.notes;
  if (!notes || session.schedule.failure) return nothing;
  return html`<details class="assumptions" ?open=${open}>
    <summary>Computed: what was read and assumed</summary>
    <ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>
  </details>`;
}
