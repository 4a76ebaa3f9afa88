// The calculator: a figure with every control, a toolbar, and its state in the address bar.

import { type CSSResult, html, nothing, type TemplateResult, unsafeCSS } from "lit";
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
import { type Figure, isAtmosphere, kindOf } from "../model/figure";
import { differingKeys } from "../model/labels";
import { readFragment } from "../model/link";
import type { Group, Parameter } from "../model/parameter";
import { parameterFor } from "../model/parameters";
import { dotted } from "../model/paths";
import { usesStoredTable } from "../model/populations";
import type { PresetName } from "../model/presets";
import type { Gesture } from "../panels/panel";
import styles from "./calculator.css?inline";
import { caption, type Likeness, likenessOf } from "./caption";
import choiceStyles from "./choices.css?inline";
import introStyles from "./intro.css?inline";
import { Presentation } from "./presentation";
import presentationStyles from "./presentation.css?inline";
import { applyingTo } from "./relevance";
import { controlGroups, holdInPlace, settings, stated } from "./settings";
import { exampleMenu, toolbar } from "./toolbar";
import { WELCOME } from "./welcome";
import "./embed-dialog";
import type { EmbedDialog } from "./embed-dialog";
import { Errand } from "./errand";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples";
import "./exercise/dialog";
import type { ExerciseDialog } from "./exercise/dialog";
import { exportMenu } from "./export-menu";
import { fragmentOf, History } from "./history";
import { type Import, importTable, pinsOf, withoutAtom, withoutTable } from "./imports";
import "./observations/dialog";
import type { ObservationDialog } from "./observations/dialog";
import dialogStyles from "./observations/dialog.css?inline";
import { type Model, observing } from "./observations/models";
import { openFiles, type Report } from "./opening";
import { restoreOrder, showResponding } from "./strip";
import stripStyles from "./strip.css?inline";
import { mediumSource, type TableActions } from "./table-source";

/** The calculator, unlike an embed, estimates errors unless it is told not to. */
function calculatorFigure(attributes: Attributes): ReturnType<typeof readFigure> {
  const { figure, complaints } = readFigure(attributes);
  return { figure: { ...figure, view: { errors: true, ...figure.view } }, complaints };
}

const FIRST: Attributes = { preset: FIRST_EXAMPLE };
const RECOMPUTED =
  "For this panel FAL-C is computed here. Its profiles can differ from the tabulated ones by 10% or more.";

class Calculator extends FigureElement {
  static override styles: CSSResult[] = [
    ...FigureElement.styles,
    ...[chipStyles, styles, stripStyles, introStyles, choiceStyles, presentationStyles, dialogStyles].map(unsafeCSS),
  ];

  private readonly history = new History();
  /** The next change clears this. */
  private report: Report = {};
  private errand?: Errand;
  private readonly presentation = new Presentation(this);
  /** The controls and the example that go with a figure. They hold still during a drag. */
  private outline!: { figure: Figure; kept: string; groups: Group[]; likeness?: Likeness };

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
    this.presentation.remember(source);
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
    this.presentation.forget();
  }

  private readonly openExample = (preset: PresetName): void =>
    this.replace({ ...calculatorFigure({ preset }).figure, curves: pinsOf(this.figure) });

  protected override willUpdate(): void {
    const { figure, outline, comparing, session } = this;
    const { failure } = session.schedule;
    // The control that is in use keeps the focus, and one that the engine has refused can be mended.
    const keys = [comparing.gesture?.source ?? "", failure instanceof ProblemError ? dotted(failure.key) : ""];
    const kept = keys.join();
    if (comparing.gesture?.dragging || (outline?.figure === figure && outline.kept === kept)) return;
    holdInPlace(this.renderRoot, comparing.gesture?.source ?? "");
    this.outline = {
      figure,
      kept,
      groups: controlGroups(figure, applyingTo(figure, keys)),
      likeness: likenessOf(figure),
    };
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
    // A link that names no problem keeps the meaning that it has in an embed.
    const isLink = location.hash !== "" && (link.complaints.length === 0 || Object.keys(link.attributes).length > 0);
    const { figure, complaints } = calculatorFigure(isLink ? link.attributes : FIRST);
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
    this.show(calculatorFigure(FIRST).figure);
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
    const { figure, presentation } = this;
    const save = (name: string, content: () => Promise<Blob | string> | string): Promise<void> =>
      this.attempt(`${name} was not saved`, async () => download(name, await content()));
    return toolbar({
      figure,
      presentation,
      exportMenu: exportMenu(this.session, this.renderRoot, save),
      change: (next) => this.change(next),
      replace: (next) => this.replace(next),
      reset: () => this.replace(calculatorFigure(FIRST).figure),
      pick: this.tableActions.pick,
      copyLink: () => this.copyLink(),
      embed: () => this.renderRoot.querySelector<EmbedDialog>("stokes-embed-dialog")?.open(figure),
      makeExercise: () => this.renderRoot.querySelector<ExerciseDialog>("stokes-exercise-dialog")?.open(figure),
    });
  }

  protected override render(): TemplateResult {
    const { figure, presentation } = this;
    const { groups, likeness } = this.outline;
    const observe = (read: Inspection, model?: Model): void => this.replace(observing(this.figure, read, model));
    const picked = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      this.open(input.files);
      input.value = "";
    };
    const atHand = presentation.atHand(groups, figure, likeness ? EXAMPLES[likeness.name].keys : []);
    const inColumn = (control: Parameter): unknown =>
      atHand.includes(control) ? nothing : this.controlList([control]);
    return this.frame(html`
      <div class="calculator ${presentation.active ? "presenting" : ""} ${presentation.unfolded ? "unfolded" : ""}"
        .style=${presentation.styleOf(figure)}>
        ${WELCOME}
        <div class="intro">${exampleMenu(likeness, this.openExample)} ${caption(likeness)}</div>
        ${this.toolbar()}
        <section class="results" aria-label="Results" tabindex=${presentation.active ? -1 : nothing}>
          <div class="row">${status(this.session, this.errand?.download)} ${this.notice()}</div>
          ${messages(this.session, this.report.complaints ?? [], this.report.doubts ?? [])}
          ${this.panelList((curve) => this.unpinButton(curve))}
        </section>
        ${this.fitPanel()}
        ${atHand.length ? html`<section class="controls at-hand" aria-label="Controls at hand">${this.controlList(atHand)}</section>` : nothing}
        ${valueList(stated(groups, figure), figure)}
        <div class="on-paper">${assumptions(this.session, true)}</div>
        ${settings(groups, inColumn, mediumSource(this.session, this.tableActions))}
      </div>
      <input type="file" multiple hidden @change=${picked}>
      <stokes-embed-dialog></stokes-embed-dialog>
      <stokes-exercise-dialog></stokes-exercise-dialog>
      <stokes-observation-dialog .onPick=${this.tableActions.pick} .onConfirm=${observe}></stokes-observation-dialog>`);
  }
}

/** Puts the calculator in place of the page's placeholder. */
export function startCalculator(): void {
  customElements.define("stokes-calculator", Calculator);
}
