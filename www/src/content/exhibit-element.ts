// <stokes-exhibit>: a <stokes-lab> that draws an exhibit of its own. Its `panels` are for the link to the calculator.

import { type CSSResult, html, type TemplateResult, unsafeCSS } from "lit";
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
    const { session, exhibit } = this;
    return html`${exhibit.render(this.contextOf(session.traces))} ${this.controlBox(exhibit.controls ?? [])}`;
  }
}

customElements.define("stokes-exhibit", ExhibitElement);
