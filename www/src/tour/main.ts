// The tour: puts a live figure with one control into each <figure>, by its id.

import "../panels/at-once";
import { siteReady } from "../site/site";
import "../content/content.css";
import "./tour.css";
import { type CSSResult, css } from "lit";
import { ExhibitElement } from "../content/exhibit-element";
import { EXHIBITS } from "./exhibits";
import { STOPS, type StopName } from "./stops";

class StopElement extends ExhibitElement {
  // Timings and tables of numbers are for the calculator.
  static override styles: CSSResult[] = [
    ...ExhibitElement.styles,
    css`
      .status.solved, .tools [aria-expanded] { display: none; }
      @media screen { .foot { justify-content: end; min-height: 30px; } }
      .controls { grid-template-columns: minmax(0, 460px); justify-content: center; font-size: 15px; }
      .controls .help { font-size: 13px; }
    `,
  ];
}

customElements.define("stokes-stop", StopElement);

await siteReady;
for (const figure of document.querySelectorAll("figure")) {
  const name = figure.id as StopName;
  figure.prepend(Object.assign(new StopElement(EXHIBITS[name]), STOPS[name], { calculator: "../" }));
}
