// <stokes-lab>: a live figure for any page. docs/embedding.md describes its attributes.

import { html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import { keepKeys } from "../host/keys";
import {
  type Attributes,
  type ControlChoice,
  FIGURE_ATTRIBUTES,
  readControls,
  readFigure,
  writeFigure,
} from "../model/attributes";
import type { Figure } from "../model/figure";
import { writeFragment } from "../model/link";
import type { Parameter } from "../model/parameter";
import { LATER_KEY, parameterFor } from "../model/parameters";
import { PRESET_PANELS } from "../model/presets";
import { arrival } from "../panels/on-demand";
import { FigureElement } from "./figure-element";
import { proofread } from "./proofreading";
import { assumptions, messages, status } from "./status";
import { joinQueue, leaveQueue, report } from "./turns";

const INPUTS = [...FIGURE_ATTRIBUTES, "controls"] as const;

export class StokesLab extends FigureElement implements Attributes {
  static override properties: PropertyDeclarations = {
    ...Object.fromEntries(INPUTS.map((name) => [name, {}])),
    manual: { type: Boolean },
    calculator: {},
  };

  declare preset: unknown;
  declare problem: unknown;
  declare curves: unknown;
  declare panels: unknown;
  declare view: unknown;
  declare sweep: unknown;
  declare study: unknown;
  declare observation: unknown;
  declare simulation: unknown;
  declare fit: unknown;
  declare controls: unknown;
  declare manual: boolean;
  declare calculator: string | null;

  /** Set by a lesson, for a warning that its text has already given. */
  declare protected explained?: RegExp;
  private initial: Figure = this.figure;
  private choices: ControlChoice[] = [];
  private complaints: string[] = [];
  private doubts: string[] = [];
  private seen = false;
  private readonly visibility = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    this.seen = true;
    this.visibility.disconnect();
    leaveQueue(this.session);
    if (!this.manual && this.session.state === "waiting") this.session.start();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    keepKeys(this.renderRoot);
    this.seen = false;
    this.visibility.observe(this);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.visibility.disconnect();
    leaveQueue(this.session);
  }

  protected override adopt(figure: Figure): void {
    // Reset keeps the seed that a student has typed.
    this.initial = this.figure === this.initial ? figure : { ...this.initial, simulation: figure.simulation };
    super.adopt(figure);
  }

  protected override updated(): void {
    super.updated();
    if (this.seen || this.manual || !this.isConnected) leaveQueue(this.session);
    else joinQueue(this.session);
    report(this.session);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!INPUTS.some((name) => changed.has(name)) && this.hasUpdated) return;
    const { figure, complaints } = readFigure(this, PRESET_PANELS);
    const asked: unknown = this.controls ?? Object.keys(figure.simulation?.hidden ?? {});
    const wait = LATER_KEY.test(asked + JSON.stringify([figure.curves, figure.sweep])) && arrival();
    const controls = readControls(asked);
    this.initial = figure;
    this.choices = controls.controls;
    this.complaints = wait ? complaints : [...complaints, ...controls.complaints];
    // The attributes are read again, once their controls are known.
    if (wait) wait.then(() => this.requestUpdate("controls", {}));
    this.doubts = [];
    this.show(figure);
    proofread(this).then((doubts) => {
      if (this.initial !== figure || doubts.length === 0) return;
      this.doubts = doubts;
      this.requestUpdate();
    });
  }

  protected override render(): TemplateResult {
    const parameters = this.choices.map(({ key, reach }): Parameter | undefined => {
      const parameter = parameterFor(key, this.figure.problem);
      return parameter?.slider && reach
        ? { ...parameter, slider: { ...parameter.slider, core: undefined, ...reach } }
        : parameter;
    });
    const link = html`<a target="_blank" rel="noopener" href=${this.calculator + writeFragment(writeFigure(this.figure))}>Open in the calculator</a>`;
    const reset = html`<button class="quiet" @click=${() => this.show(this.initial)}>Reset</button>`;
    return this.frame(html`
      <div class="embed">
        ${this.panelList()}
        ${this.controlBox(parameters)}
        ${this.fitPanel()}
        ${messages(this.session, this.complaints, this.doubts, this.explained)}
        ${assumptions(this.session, false)}
        <div class="foot">
          ${status(this.session)} ${this.figure === this.initial ? nothing : reset}
          ${typeof this.calculator === "string" ? link : html`<span class="brand">StokesLab</span>`}
        </div>
      </div>`);
  }
}

if (!customElements.get("stokes-lab")) customElements.define("stokes-lab", StokesLab);
