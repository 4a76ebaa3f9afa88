// The Embed dialog: choose controls and panels, see the figure, and copy its snippet.

import { html, LitElement, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Chart } from "../charts/chart";
import "../elements/stokes-lab";
import { messageOf } from "../engine/errors";
import { download } from "../host/download";
import { writeFigure } from "../model/attributes";
import type { Figure, View } from "../model/figure";
import { round } from "../model/numbers";
import { relevant } from "../model/parameters";
import { setPath } from "../model/paths";
import { strengthKey } from "../model/values";
import { type Reach, reachOf, siteAddress } from "./address";
import { type ChoiceGroup, foldedChoices, inPanelOrder } from "./choices";
import { fragmentOf } from "./history";
import { notesZip, standalonePage } from "./notes";
import { groupsOf } from "./panel-menu";
import { controlGroups } from "./settings";
import { iframeSnippet, NOTES_FOLDER, scriptSnippet } from "./snippets";

const FIRST_PANELS = 3;
const LIMITS: Partial<Record<Reach, string>> = { computer: "this computer", network: "this local network" };

interface Choices {
  figure: Figure;
  controls: string[];
  theme: string;
  /** Where the snippets load StokesLab from: this site, or `NOTES_FOLDER`. */
  address: string;
}

/** The y axes that a figure now has, to about a thousandth of their length. */
function axesOf(figure: Element | null): View["axes"] {
  const charts = [...(figure?.shadowRoot?.querySelectorAll<Chart>("stokes-chart") ?? [])];
  const entries = charts
    .filter(({ layout }) => !layout.blank)
    .map((chart) => {
      const [low, high] = chart.layout.y.range;
      const digits = 3 + Math.round(Math.log10(Math.max(1, Math.abs(high) / (high - low))));
      return [chart.closest<HTMLElement>(".panel")?.dataset.panel, { y: [round(low, digits), round(high, digits)] }];
    });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

export class EmbedDialog extends LitElement {
  static override properties = { choices: { state: true }, notice: { state: true }, height: { state: true } };

  /** Undefined while the dialog is closed. */
  declare private choices: Choices | undefined;
  declare private notice: string;
  declare private height: number;
  private readonly sizes = new ResizeObserver(([preview]) => {
    this.height = preview?.contentRect.height ?? 0;
  });

  async open({ view: { errors: _errors, ...view }, ...figure }: Figure): Promise<void> {
    const panels = figure.panels.filter((name, place) => place < FIRST_PANELS || name === "fit");
    this.choices = {
      figure: { ...figure, view, panels },
      controls: [strengthKey(figure.problem), "output.rays.0.mu"],
      theme: "auto",
      address: siteAddress(),
    };
    this.notice = "";
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
    this.sizes.observe(this.querySelector("stokes-lab") as Element);
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override render(): TemplateResult {
    const closed = (): void => {
      this.sizes.disconnect();
      this.choices = undefined;
    };
    return html`<dialog aria-labelledby="embed-title" @close=${closed}>${this.choices ? this.content(this.choices) : nothing}</dialog>`;
  }

  private content(choices: Choices): TemplateResult {
    const { figure, controls, theme, address } = choices;
    const choose = (change: Partial<Choices>): void => {
      this.choices = { ...choices, ...change };
      this.notice = "";
    };
    const own = { ...(controls.length > 0 && { controls: controls.join(" ") }), ...(theme !== "auto" && { theme }) };
    const attributes: Record<string, string> = { ...writeFigure(figure), ...own };
    // One that is idle now may come to life through another, such as the direction of a field that is 0.
    const offered = controlGroups(figure, (parameters) => relevant(parameters, figure)).map(
      ({ title, parameters }): ChoiceGroup<string> => ({
        title,
        offered: parameters.map(({ key, name }) => [key, name]),
      }),
    );
    const fixAxes = (): void => {
      const axes = figure.view.axes ? undefined : axesOf(this.querySelector("stokes-lab"));
      choose({ figure: setPath(figure, "view.axes", axes) });
    };
    const saveNotes = async (): Promise<void> => {
      const saved = await this.save("stokeslab-for-notes.zip", notesZip(attributes, this.height));
      if (saved && this.choices) this.choices = { ...this.choices, address: NOTES_FOLDER };
    };
    return html`
      <form method="dialog" class="row"><h2 id="embed-title">Embed this figure</h2><button>Close</button></form>
      <stokes-lab problem=${attributes.problem} panels=${attributes.panels} curves=${attributes.curves ?? nothing}
        view=${attributes.view ?? nothing} sweep=${attributes.sweep ?? nothing} study=${attributes.study ?? nothing}
        observation=${attributes.observation ?? nothing} simulation=${attributes.simulation ?? nothing} fit=${attributes.fit ?? nothing}
        controls=${controls.join(" ")} theme=${theme}></stokes-lab>
      <div aria-live="polite">${this.advice(address)}</div>
      <div class="snippets">
        ${this.snippet("script", "For pages that allow scripts", scriptSnippet(address, attributes))}
        ${
          fragmentOf(figure, own)
            ? this.snippet("iframe", "For Moodle, Quarto and slides", iframeSnippet(address, attributes, this.height))
            : html`<p class="help">This table or observation is too long for an iframe's address.</p>`
        }
      </div>
      <div class="row">
        <label>Theme
          <select @change=${(event: Event) => choose({ theme: (event.target as HTMLSelectElement).value })}>
            <option value="auto">The host page's</option><option value="light">Light</option><option value="dark">Dark</option>
          </select>
        </label>
        <label title="Move the sliders first, to give the curves all the room that they need">
          <input type="checkbox" .checked=${live(Boolean(figure.view.axes))} @change=${fixAxes}> Fix the y axes
        </label>
        <label>Load from
          <select @change=${(event: Event) => choose({ address: (event.target as HTMLSelectElement).value })}>
            <option value=${siteAddress()} .selected=${address !== NOTES_FOLDER}>This site</option>
            <option value=${NOTES_FOLDER} .selected=${address === NOTES_FOLDER}>A folder beside my notes</option>
          </select>
        </label>
        <button @click=${saveNotes}>Download for my notes</button>
        <button @click=${() => this.save("stokeslab-figure.html", standalonePage(attributes))}>Download as one HTML file</button>
        <span role="status">${this.notice}</span>
      </div>
      ${foldedChoices("Panels", groupsOf(figure), figure.panels, (panels) => choose({ figure: { ...figure, panels: inPanelOrder(panels) } }))}
      ${foldedChoices("Controls", offered, controls, (keys) => choose({ controls: keys }))}`;
  }

  /** What the snippets need in order to work for their readers. */
  private advice(address: string): TemplateResult | typeof nothing {
    if (address === NOTES_FOLDER) {
      return html`<p class="help">These snippets need the folder “stokeslab” beside your notes, on disk or on any host.
        It is in the zip from “Download for my notes”, and serves all your figures.</p>`;
    }
    const limit = LIMITS[reachOf(address)];
    if (!limit) return nothing;
    return html`<p class="message">These snippets name ${address}, which only ${limit} can reach. For readers
      elsewhere, choose “Download for my notes”.</p>`;
  }

  private snippet(kind: string, use: string, text: string): TemplateResult {
    const copy = async (): Promise<void> => {
      this.querySelector<HTMLTextAreaElement>(`#${kind}-snippet`)?.select();
      try {
        await navigator.clipboard.writeText(text);
        this.notice = "Copied.";
      } catch {
        this.notice = "The snippet is selected; copy it with the keyboard.";
      }
    };
    return html`<div>
      <div class="row"><button class="primary" @click=${copy}>Copy ${kind} snippet</button> <span class="help">${use}</span></div>
      <textarea id="${kind}-snippet" aria-label="The ${kind} snippet" readonly rows="3" .value=${text}></textarea>
    </div>`;
  }

  private async save(name: string, content: Promise<Blob | string>): Promise<boolean> {
    try {
      download(name, await content);
      this.notice = "";
      return true;
    } catch (error) {
      this.notice = `Not saved: ${messageOf(error)}.`;
      return false;
    }
  }
}

customElements.define("stokes-embed-dialog", EmbedDialog);
