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
import { keyed } from "lit/directives/keyed.js";
import { repeat } from "lit/directives/repeat.js";
import uplotStyles from "uplot/dist/uPlot.min.css?inline";
import { legend } from "../charts/legend";
import { ProblemError } from "../engine/errors";
import type { Result } from "../engine/types";
import { Session, type Trace } from "../figure/session";
import { readFigure } from "../model/attributes";
import type { Figure } from "../model/figure";
import { type Parameter, read, type Value, write } from "../model/parameter";
import { dotted } from "../model/paths";
import { PANELS } from "../panels";
import type { Context, Gesture } from "../panels/panel";
import "./control";
import figureStyles from "./figure.css?inline";
import themeStyles from "./theme.css?inline";

export abstract class FigureElement extends LitElement {
  static override properties: PropertyDeclarations = { theme: {} };
  static override styles: CSSResult[] = [uplotStyles, themeStyles, figureStyles].map(unsafeCSS);

  /** `light` or `dark`; anything else follows the reader's system. */
  declare theme: string | null;

  protected readonly session: Session = new Session(
    readFigure({}).figure,
    (figure) => figure.panels.map((name) => PANELS[name].needs(figure)),
    () => this.requestUpdate(),
  );
  private announced?: unknown;

  /** The first curve's solution, or undefined while there is none for the present settings. */
  get result(): Result | undefined {
    return this.session.result;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.session.stop();
  }

  protected get figure(): Figure {
    return this.session.figure;
  }

  protected show(figure: Figure, dragging = false): void {
    this.session.show(figure, dragging);
    this.dataset.state = this.session.state;
    this.requestUpdate();
  }

  /** A change by the user. */
  protected edit(figure: Figure, gesture: Gesture): void {
    this.show(figure, gesture.dragging);
  }

  protected override updated(): void {
    this.dataset.state = this.session.state;
    const { result } = this;
    const solution = result && this.session.curve(0)?.output;
    if (!result || solution === this.announced) return;
    this.announced = solution;
    this.dispatchEvent(new CustomEvent<Result>("solved", { detail: result, bubbles: true, composed: true }));
  }

  /** The outermost box, which shuts the host page's styles out. */
  protected frame(content: TemplateResult): TemplateResult {
    return html`<div class="frame" data-theme=${this.theme ?? nothing}>${content}</div>`;
  }

  protected controlList(parameters: Parameter[]): unknown {
    const { failure } = this.session.schedule;
    const refusedKey = failure instanceof ProblemError ? dotted(failure.key) : undefined;
    return repeat(
      parameters,
      ({ key }) => key,
      (parameter) => {
        const edit = (value: Value, dragging: boolean): void => {
          const same = value === read(parameter, this.figure);
          this.edit(same ? this.figure : write(parameter, this.figure, value), { source: parameter.key, dragging });
        };
        return html`<stokes-control data-key=${parameter.key} .parameter=${parameter} .value=${read(parameter, this.figure)}
          .refused=${parameter.key === refusedKey} .onEdit=${edit}></stokes-control>`;
      },
    );
  }

  /** The legend and the panels. `action` adds a button to a curve's entry. */
  protected panelList(action?: (curve: number) => TemplateResult | undefined): TemplateResult {
    const all = this.session.traces;
    const isSlab = ({ solution }: Trace): boolean => solution.frequencies !== undefined;
    const traces = all.filter((trace) => isSlab(trace) === isSlab(all[0] ?? trace));
    const context: Context = { figure: this.figure, session: this.session, traces, edit: this.edit.bind(this) };
    const entries = all
      .filter(({ label }) => label)
      .map((trace) => ({
        style: trace.style,
        label: traces.includes(trace) ? trace.label : `${trace.label} (on other axes, not shown)`,
        action: action?.(trace.curve),
      }));
    const panels = repeat(
      this.figure.panels,
      (name) => name,
      (name) => html`<div class="panel" data-panel=${name}>${PANELS[name].render(context)}</div>`,
    );
    return html`${entries.length ? legend(entries) : nothing}<div class="panels">${keyed(this.theme, panels)}</div>`;
  }
}
