// Where the atmosphere comes from: the credit for a built-in one, and the ways to bring one's own.

import { html, nothing, type TemplateResult } from "lit";
import type { Figure } from "../model/figure";
import { getPath } from "../model/paths";
import { lineOf } from "../model/values";

export interface TableActions {
  pick(): void;
  paste(text: string): void;
  template(): void;
  restore(): void;
}

function credit({ problem }: Figure): TemplateResult {
  return html`<p class="help">
    Model C of Fontenla, Avrett &amp; Loeser (1993). Populations, rates and continuum were computed with Lightweaver
    (Osborne &amp; Milić 2021), with metal continua in LTE and no line haze or molecules. The line is a two-level atom.
    ${lineOf(problem) === "sr-i-4607" ? "The Sr I atom is approximate: fit for teaching, not for fitting observations." : nothing}
    ${lineOf(problem) === "mg-ii-k" ? "There is no Mg I, and so none of its continuum." : nothing}
  </p>`;
}

export function tableSource(figure: Figure, actions: TableActions): TemplateResult {
  const own = getPath(figure.problem, "medium.table") !== undefined;
  const paste = (event: SubmitEvent): void => {
    event.preventDefault();
    actions.paste(String(new FormData(event.target as HTMLFormElement).get("table")));
  };
  return html`
    ${own ? html`<div class="row"><b>Your own table</b> <button @click=${actions.restore}>Back to FAL-C</button></div>` : credit(figure)}
    <details class="own-table">
      <summary>Use your own atmosphere</summary>
      <form @submit=${paste}>
        <p class="help">Drop a table anywhere on the page, choose a file, or paste it here. The template has the columns.</p>
        <textarea name="table" rows="3" wrap="off" required spellcheck="false" aria-label="Atmosphere table"></textarea>
        <div class="row">
          <button>Read table</button>
          <button type="button" @click=${actions.pick}>Choose file…</button>
          <button type="button" @click=${actions.template}>Template</button>
        </div>
      </form>
    </details>`;
}
