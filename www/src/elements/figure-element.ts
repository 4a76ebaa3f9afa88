// What <stokes-lab> and the calculator share: a session, and the templates of its controls, legend and panels.

import {
  type CSSResult,
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type TemplateResult,
  unsafeCSS,
} from "lit";
import type { Chart } from "../charts/chart";
import { legend } from "../charts/legend";
import { request } from "../engine/client";
import { ProblemError } from "../engine/errors";
import { fetchThreads } from "../engine/loader";
import type { Result } from "../engine/types";
import { Session, type Trace } from "../figure/session";
import type { Fitting } from "../fitting/fitting";
import { type Theme, watchTheme } from "../host/theme";
import { readFigure } from "../model/attributes";
import { type Figure, isObserved, kindOf, type PanelName } from "../model/figure";
import { type Parameter, read, type Value, write } from "../model/parameter";
import { dotted } from "../model/paths";
import { fittedToPanels } from "../model/populations";
import { observedPanel, panelFor } from "../panels";
import { drawingsFor } from "../panels/on-demand";
import { type Context, chart, type Gesture } from "../panels/panel";
import chartStyles from "./chart.css?inline";
import { Comparing } from "./comparing";
import "./control";
import controlStyles from "./control.css?inline";
import figureStyles from "./figure.css?inline";
import sketchStyles from "./sketch.css?inline";
import themeStyles from "./theme.css?inline";
import { valueList } from "./values";

export abstract class FigureElement extends LitElement {
  static override properties: PropertyDeclarations = { theme: {} };
  static override styles: CSSResult[] = [themeStyles, chartStyles, sketchStyles, controlStyles, figureStyles].map(
    unsafeCSS,
  );

  /** `light` or `dark`; anything else follows the page around the figure. */
  declare theme: string | null;

  protected readonly session: Session = new Session(
    readFigure({}).figure,
    (figure) => [
      ...figure.panels.map((name) => panelFor(name, figure).needs(figure)),
      this.fitting?.needs(figure) ?? {},
    ],
    () => this.refresh(),
  );
  protected readonly comparing: Comparing = new Comparing(() => this.charts);
  /** From the first observation on. */
  private fitting?: Fitting;
  private announced?: unknown;
  /** Inherits the host's colour, which the frame shuts out. */
  private readonly probe: HTMLElement = document.createElement("div");
  private hostTheme: Theme = "light";
  private drawnTheme?: Theme;
  private stopWatching?: () => void;

  /** The first curve's solution, or undefined while there is none for the present settings. */
  get result(): Result | undefined {
    return this.session.result;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.renderRoot.prepend(this.probe);
    this.stopWatching = watchTheme(this.probe, (theme) => {
      if (theme !== this.hostTheme) this.requestUpdate();
      this.hostTheme = theme;
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopWatching?.();
    this.fitting?.cancel();
    this.session.stop();
  }

  get figure(): Figure {
    return this.session.figure;
  }

  /** Those that have been drawn. */
  protected get charts(): Chart[] {
    return [...this.renderRoot.querySelectorAll<Chart>("stokes-chart")].filter(({ hasUpdated }) => hasUpdated);
  }

  private get shownTheme(): Theme {
    return this.theme === "light" || this.theme === "dark" ? this.theme : this.hostTheme;
  }

  /** A new example, on axes of its own. */
  protected show(figure: Figure): void {
    this.comparing.forget();
    this.solve(figure, false);
  }

  /** The present example, now that its observation has told the unit and the line of sight. */
  protected adopt(figure: Figure): void {
    this.show(figure);
  }

  /** A change by the user. More will follow, so threads are now worth their download. */
  protected edit(edited: Figure, gesture: Gesture): void {
    const figure = fittedToPanels(edited);
    fetchThreads();
    this.comparing.edit(this.figure, figure, gesture, this.session.shortcuts);
    this.solve(figure, gesture.dragging ?? false);
  }

  private solve(figure: Figure, dragging: boolean): void {
    this.session.show(figure, dragging);
    this.refresh();
    this.dataset.state = this.session.state;
  }

  private refresh(): void {
    const drawings = isObserved(this.figure) && !this.fitting && drawingsFor({ redraw: () => this.refresh() });
    if (drawings) {
      const [edit, adopt] = [this.edit.bind(this), this.adopt.bind(this)];
      this.fitting = new drawings.Fitting({ element: this, session: this.session, request, edit, adopt });
    }
    this.fitting?.follow();
    this.requestUpdate();
  }

  protected override updated(): void {
    this.dataset.state = this.session.state;
    if (this.session.state === "solved") this.comparing.settle();
    if (this.drawnTheme !== this.shownTheme) for (const drawn of this.charts) drawn.refresh();
    this.drawnTheme = this.shownTheme;
    const { result } = this;
    const solution = result && this.session.curve(0)?.output;
    if (!result || solution === this.announced) return;
    this.announced = solution;
    this.dispatchEvent(new CustomEvent<Result>("solved", { detail: result, bubbles: true, composed: true }));
  }

  /** The outermost box, which shuts the host page's styles out. */
  protected frame(content: TemplateResult): TemplateResult {
    return html`<div class="frame" data-theme=${this.shownTheme}>${content}</div>`;
  }

  /** An embed's items keep their places, so it needs no keys, nor the download of what follows them. */
  protected list<Item>(items: Item[], _key: (item: Item) => unknown, draw: (item: Item) => unknown): unknown {
    return items.map(draw);
  }

  /** A gap holds the place of a control that does not apply now. */
  protected controlList(parameters: (Parameter | undefined)[]): unknown {
    const { failure } = this.session.schedule;
    const refusedKey = failure instanceof ProblemError ? dotted(failure.key) : undefined;
    return this.list(
      parameters,
      (parameter) => parameter?.key,
      (parameter) => {
        if (!parameter) return nothing;
        const edit = (value: Value, dragging: boolean): void => {
          const same = value === read(parameter, this.figure);
          this.edit(same ? this.figure : write(parameter, this.figure, value), { source: parameter.key, dragging });
        };
        return html`<stokes-control data-key=${parameter.key} .parameter=${parameter} .value=${read(parameter, this.figure)}
          .refused=${parameter.key === refusedKey} .onEdit=${edit}></stokes-control>`;
      },
    );
  }

  /** Controls beneath the panels, or on paper their values. */
  protected controlBox(places: (Parameter | undefined)[]): TemplateResult | typeof nothing {
    const parameters = places.filter((parameter) => parameter !== undefined);
    if (parameters.length === 0) return nothing;
    return html`<div class="controls">${this.controlList(places)}</div>${valueList(parameters, this.figure)}`;
  }

  protected contextOf(traces: Trace[], panel?: PanelName): Context {
    const { figure, session } = this;
    const fixed = panel && figure.view.axes?.[panel];
    const redraw = (): void => this.requestUpdate();
    const fitting = isObserved(figure) ? this.fitting : undefined;
    return {
      figure,
      session,
      traces,
      fitting,
      redraw,
      edit: this.edit.bind(this),
      chart: (plot) => chart(plot, fixed),
    };
  }

  private panel(name: PanelName, traces: Trace[]): TemplateResult {
    return html`<div class="panel" data-panel=${name}>${panelFor(name, this.figure).render(this.contextOf(traces, name))}</div>`;
  }

  /** This one is no chart, and stands apart from the others. */
  protected fitPanel(): TemplateResult | typeof nothing {
    return this.figure.panels.includes("fit") ? this.panel("fit", this.session.traces) : nothing;
  }

  /** The legend and the panels. `action` adds a button to a curve's entry. */
  protected panelList(action?: (curve: number) => TemplateResult | undefined): TemplateResult {
    const all = this.session.traces;
    const traces = all.filter((trace) => kindOf(trace.problem) === kindOf((all[0] ?? trace).problem));
    const entries = all
      .filter(({ label }) => label)
      .map((trace) => ({
        style: trace.style,
        label: traces.includes(trace) ? trace.label : `${trace.label} (on other axes, not shown)`,
        action: action?.(trace.curve),
      }));
    const panels = this.list(
      this.figure.panels.filter((name) => name !== "fit"),
      (name) => name,
      (name) => this.panel(name, traces),
    );
    const multiplets = all.flatMap(({ solution }) => (solution.multiplet ? solution : []));
    const omission = multiplets.length && drawingsFor(this.contextOf(traces))?.omission(multiplets);
    const bar = isObserved(this.figure) ? observedPanel("observationBar").render(this.contextOf(traces)) : nothing;
    return html`${bar}${entries.length ? legend(entries) : nothing}<div class="panels">${panels}</div>
      ${omission ? html`<p class="help omission">${omission}</p>` : nothing}`;
  }
}
