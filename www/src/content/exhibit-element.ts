// <stokes-exhibit>: a <stokes-lab> that draws an exhibit of its own. Its `panels` are for the link to the calculator.

import { type CSSResult, html, nothing, type TemplateResult, unsafeCSS } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { StokesLab } from "../elements/stokes-lab";
import { Session } from "../figure/session";
import { readFigure } from "../model/attributes";
import type { Exhibit } from "./exhibits/exhibit";
import exhibitStyles from "./exhibits/exhibit.css?inline";

export class ExhibitElement extends StokesLab {
  static override styles: CSSResult[] = [...StokesLab.styles, unsafeCSS(exhibitStyles)];

  protected override readonly session: Session = new Session(
    readFigure({}).figure,
    (figure) => [this.exhibit.needs(figure)],
    () => this.requestUpdate(),
  );
  private readonly exhibit: Exhibit;

  constructor(exhibit: Exhibit) {
    super();
    this.exhibit = exhibit;
  }

  protected override panelList(): TemplateResult {
    const { figure, session, exhibit } = this;
    const drawing = exhibit.render({ figure, session, traces: session.traces, edit: this.edit.bind(this) });
    return html`${keyed(this.theme, drawing)}
      ${exhibit.controls ? html`<div class="controls">${this.controlList(exhibit.controls)}</div>` : nothing}`;
  }
}

customElements.define("stokes-exhibit", ExhibitElement);
