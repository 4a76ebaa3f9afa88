// The calculator: a figure with every control, a toolbar, and its state in the address bar.

import { type CSSResult, html, nothing, type TemplateResult, unsafeCSS } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import chipStyles from "../elements/chips.css?inline";
import { FigureElement } from "../elements/figure-element";
import { proofread } from "../elements/proofreading";
import { assumptions, messages, status } from "../elements/status";
import { valueList } from "../elements/values";
import { request, type Waiter } from "../engine/client";
import { messageOf, ProblemError } from "../engine/errors";
import type { Inspection } from "../generated/types";
import { download } from "../host/download";
import { type Attributes, readFigure } from "../model/attributes";
import { problemOf } from "../model/edit";
import { curvesOf, type Figure, isAtmosphere, isObserved, kindOf, MAX_CURVES } from "../model/figure";
import { differingKeys } from "../model/labels";
import { readFragment } from "../model/link";
import type { Group, Parameter } from "../model/parameter";
import { GROUPS, PANEL_PARAMETERS, parameterFor, relevant } from "../model/parameters";
import { getPath } from "../model/paths";
import { usesStoredTable } from "../model/populations";
import { PRESETS } from "../model/presets";
import type { Gesture } from "../panels/panel";
import styles from "./calculator.css?inline";
import { panelChips } from "./choices";
import "./embed-dialog";
import type { EmbedDialog } from "./embed-dialog";
import { Errand } from "./errand";
import { EXAMPLES } from "./examples";
import { exportMenu } from "./export-menu";
import { fragmentOf, History } from "./history";
import { type Import, importTable, pinsOf, withoutAtom, withoutTable } from "./imports";
import "./observations/dialog";
import type { ObservationDialog } from "./observations/dialog";
import dialogStyles from "./observations/dialog.css?inline";
import { type Model, observing, withoutObservation } from "./observations/models";
import { openFiles, type Report } from "./opening";
import { restoreOrder, showResponding } from "./strip";
import { mediumSource, type TableActions } from "./table-source";

/** The calculator, unlike an embed, estimates errors unless it is told not to. */
function calculatorFigure(attributes: Attributes): ReturnType<typeof readFigure> {
  const { figure, complaints } = readFigure(attributes);
  return { figure: { ...figure, view: { errors: true, ...figure.view } }, complaints };
}

const RECOMPUTED =
  "For this panel FAL-C is computed here. Its profiles can differ from the tabulated ones by 10% or more.";

class Calculator extends FigureElement {
  static override styles: CSSResult[] = [...FigureElement.styles, ...[chipStyles, styles, dialogStyles].map(unsafeCSS)];

  private readonly history = new History();
  /** The next change clears this. */
  private report: Report = {};
  private errand?: Errand;

  constructor() {
    super();
    addEventListener("popstate", () => this.follow());
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      this.open(event.dataTransfer?.files);
    });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.follow();
    this.session.start();
  }

  protected override edit(figure: Figure, { source, dragging }: Gesture): void {
    super.edit(figure, { source, dragging });
    // A notice stays until a drag ends, or the plot would move from under the pointer.
    if (dragging) return;
    const recomputed = usesStoredTable(figure.problem) && !usesStoredTable(this.figure.problem);
    this.report = recomputed ? { notice: RECOMPUTED } : {};
    this.history.record(this.figure, source);
  }

  /** Here controls and panels come and go, and the others have to keep their focus and their axes. */
  protected override list<Item>(items: Item[], key: (item: Item) => unknown, draw: (item: Item) => unknown): unknown {
    return repeat(items, key, draw);
  }

  private change(figure: Figure): void {
    this.edit(figure, { source: "" });
  }

  /** Another example, as a step that can be undone. */
  private replace(figure: Figure): void {
    this.change(figure);
    this.comparing.forget();
  }

  protected override updated(): void {
    super.updated();
    const strip = this.renderRoot.querySelector(".panels") as HTMLElement;
    const source = this.comparing.gesture?.source;
    if (!source) restoreOrder(strip);
    // The charts draw after this update. A sketch that is being dragged keeps its place.
    else if (parameterFor(source, this.figure.problem)) {
      requestAnimationFrame(() => showResponding(strip, this.session.shortcuts));
    }
  }

  private tell(report: Report): void {
    this.report = report;
    this.requestUpdate();
  }

  /** Shows what the address says. */
  private async follow(): Promise<void> {
    const link = readFragment(location.hash);
    const { figure, complaints } = calculatorFigure(link.attributes);
    const recorded = this.history.figure;
    this.tell(recorded ? {} : { complaints: [...link.complaints, ...complaints] });
    this.show(recorded ?? figure);
    if (recorded) return;
    proofread(link.attributes).then((doubts) => this.figure === figure && this.tell({ ...this.report, doubts }));
    if (link.attributes.problem === undefined) return;
    // A value that a control can mend stays. Anything else would leave the page stuck on its error.
    const options = { full: kindOf(figure.problem) !== "slab" };
    const refusal = await request("normalize", JSON.stringify(figure.problem), options).catch(
      (error: unknown) => error,
    );
    if (this.figure !== figure || !(refusal instanceof ProblemError) || parameterFor(refusal.key, figure.problem))
      return;
    const ignored = `The link's problem was ignored: ${refusal.message}`;
    this.tell({ complaints: [...(this.report.complaints ?? []), ignored] });
    this.show(calculatorFigure({}).figure);
  }

  /** Runs something that may fail on the user's input. A failure changes nothing. */
  private async attempt(what: string, action: (waiter: Waiter) => Promise<void>): Promise<void> {
    this.session.schedule.makeWay();
    this.errand = new Errand(() => this.requestUpdate());
    try {
      await action(this.errand);
    } catch (error) {
      this.tell({ complaints: [`${what}: ${messageOf(error)}`] });
    }
  }

  private take({ apply, keeping, notice, doubts }: Import): void {
    const before = this.figure;
    this.replace(apply(before));
    // Only an atmosphere's settings could be wanted for another.
    const kept = isAtmosphere(before.problem) ? keeping?.(before) : undefined;
    if (kept && differingKeys([kept.problem, this.figure.problem]).length) {
      const offer = { label: "Keep my settings", take: () => this.replace(kept) };
      this.tell({ notice: `${notice} The other settings are at their defaults.`, doubts, offer });
    } else this.tell({ notice, doubts });
  }

  private notice(): TemplateResult {
    const { notice, offer } = this.report;
    return html`<span role="status">${notice}</span> ${offer && html`<button @click=${offer.take}>${offer.label}</button>`}`;
  }

  private open(files?: FileList | null): void {
    const dialog = this.renderRoot.querySelector("stokes-observation-dialog") as ObservationDialog;
    const [attempt, take, tell] = [this.attempt.bind(this), this.take.bind(this), this.tell.bind(this)];
    openFiles([...(files ?? [])], { figure: this.figure, dialog, attempt, take, tell });
  }

  private readonly tableActions: TableActions = {
    pick: () => this.renderRoot.querySelector<HTMLInputElement>("input[type=file]")?.click(),
    paste: (text) =>
      this.attempt("The table was not read", async (waiter) => this.take(await importTable(text, waiter))),
    dropTable: () => this.change(withoutTable(this.figure)),
    dropAtom: () => this.change(withoutAtom(this.figure)),
    template: (line, name) =>
      this.attempt("The template was not saved", async (waiter) =>
        download(name, (await request("template", line, waiter)).output),
      ),
  };

  private pin(): void {
    const curves = curvesOf(this.figure);
    this.change({ ...this.figure, curves: [...curves, { problem: problemOf(this.figure, curves[0] ?? {}) }] });
  }

  private unpinButton(index: number): TemplateResult | undefined {
    const curves = this.figure.curves.filter((_, other) => other !== index);
    const unpin = (): void => this.change({ ...this.figure, curves });
    return index > 0
      ? html`<button class="quiet" aria-label="Remove curve ${index + 1}" @click=${unpin}>×</button>`
      : undefined;
  }

  private copyLink(): void {
    this.attempt("The link was not copied", async () => {
      if (!fragmentOf(this.figure))
        throw new Error("this table or observation is too long for a link; save the problem as a file");
      this.history.record(this.figure, "", true);
      if (!navigator.clipboard) throw new Error("copy it from the address bar");
      await navigator.clipboard.writeText(location.href);
      this.tell({ notice: "The link is copied." });
    });
  }

  private toolbar(): TemplateResult {
    const { figure } = this;
    const present = [...PRESETS].find(
      ([, { problem }]) => JSON.stringify(problem) === JSON.stringify(figure.problem),
    )?.[0];
    const choose = (event: Event): void => {
      const example = calculatorFigure({ preset: (event.target as HTMLSelectElement).value }).figure;
      this.replace({ ...example, curves: pinsOf(figure) });
    };
    const picked = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      this.open(input.files);
      input.value = "";
    };
    const save = (name: string, content: () => Promise<Blob | string> | string): Promise<void> =>
      this.attempt(`${name} was not saved`, async () => download(name, await content()));
    return html`<div class="toolbar">
      <select aria-label="Example" @change=${choose}>
        <option disabled hidden .selected=${live(!present)}>Examples…</option>
        ${Object.entries(EXAMPLES).map(([name, title]) => html`<option value=${name} .selected=${live(name === present)}>${title}</option>`)}
      </select>
      <button title="Keep this curve, to compare" ?disabled=${figure.curves.length >= MAX_CURVES} @click=${this.pin}>Pin curve</button>
      ${figure.curves.length > 1 ? html`<button @click=${() => this.change({ ...figure, curves: [] })}>Clear pins</button>` : nothing}
      ${isObserved(figure) ? html`<button @click=${() => this.replace(withoutObservation(figure))}>Close observation</button>` : nothing}
      <button @click=${() => this.replace(calculatorFigure({}).figure)}>Reset</button>
      <span class="gap"></span>
      <input type="file" multiple hidden @change=${picked}>
      <button title="Open an observation, a problem file, an atmosphere or a model atom" @click=${this.tableActions.pick}>Open</button>
      <button title="Save the problem as a file"
        @click=${() => download("problem.json", `${JSON.stringify({ version: 1, ...figure.problem }, null, 2)}\n`)}>Save</button>
      ${exportMenu(this.session, this.renderRoot, save)}
      <button @click=${this.copyLink}>Copy link</button>
      <button class="primary" @click=${() => this.renderRoot.querySelector<EmbedDialog>("stokes-embed-dialog")?.open(figure)}>Embed</button>
    </div>`;
  }

  private group({ title, parameters, folded }: Group): TemplateResult | typeof nothing {
    const shown = relevant(parameters, this.figure);
    const hasSource = shown.some(({ key }) => key === "medium.kind");
    if (shown.length === 0) return nothing;
    return html`<details class="group" ?open=${!folded}>
      <summary>${title}</summary>
      <div class="stack">${this.controlList(shown)} ${hasSource ? mediumSource(this.session, this.tableActions) : nothing}</div>
    </details>`;
  }

  /** For paper: the main settings, and any other that has been set. */
  private get stated(): Parameter[] {
    const { figure } = this;
    return GROUPS.flatMap(({ parameters, folded }) =>
      relevant(parameters, figure).filter(({ key }) => !folded || getPath(figure.problem, key) !== undefined),
    ).concat(relevant(PANEL_PARAMETERS, figure));
  }

  protected override render(): TemplateResult {
    const { figure } = this;
    const observe = (read: Inspection, model?: Model): void => this.replace(observing(this.figure, read, model));
    return this.frame(html`
      <div class="calculator">
        ${this.toolbar()}
        <section class="results" aria-label="Results">
          <div class="row">${status(this.session, this.errand?.download)} ${this.notice()}</div>
          ${messages(this.session, this.report.complaints ?? [], this.report.doubts ?? [])}
          ${this.panelList((curve) => this.unpinButton(curve))}
        </section>
        ${this.fitPanel()}
        ${valueList(this.stated, figure)}
        <div class="on-paper">${assumptions(this.session, true)}</div>
        <section class="settings" aria-label="Settings">${GROUPS.map((group) => this.group(group))}</section>
        <section class="panel-settings" aria-label="Panels">
          ${panelChips(figure, figure.panels, (panels) => this.change({ ...figure, panels }))}
          <div class="controls">${this.controlList(relevant(PANEL_PARAMETERS, figure))}</div>
        </section>
      </div>
      <stokes-embed-dialog></stokes-embed-dialog>
      <stokes-observation-dialog .onPick=${this.tableActions.pick} .onConfirm=${observe}></stokes-observation-dialog>`);
  }
}

/** Puts the calculator in place of the page's placeholder. */
export function startCalculator(): void {
  customElements.define("stokes-calculator", Calculator);
}
