// The dialog that makes an exercise of a figure: choose what is hidden, try it as a student, and hand it out.

import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import "../../elements/stokes-lab";
import { request } from "../../engine/client";
import { messageOf } from "../../engine/errors";
import { download } from "../../host/download";
import type { Figure } from "../../model/figure";
import { reachOf, siteAddress } from "../address";
import { fragmentOf } from "../history";
import { standalonePage } from "../notes";
import { iframeSnippet, scriptSnippet } from "../snippets";
import { answerKey, classLinks, linkFor, seedsIn, twinsAmong } from "./class";
import styles from "./dialog.css?inline";
import { doubtIn, type Form, faultIn, hiddenFields, observationFields, type Slips } from "./form";
import { attributesOf, bare, firstPlan, type Plan, problemFor } from "./plan";
import { gistOf, Trial } from "./trial";

/** The student whom the preview starts as. */
const TRIAL_SEED = "1";
/** Of an iframe, until resize.js has measured it. */
const FRAME_HEIGHT = 760;

export class ExerciseDialog extends LitElement {
  static override properties = { isOpen: { state: true }, notice: { state: true }, list: { state: true } };

  declare private isOpen: boolean;
  declare private notice: string;
  /** The class's seeds, as typed. */
  declare private list: string | undefined;
  /** Undefined until the figure is solved. It outlasts a closing, for as long as the figure is the same. */
  private plan?: Plan;
  private source?: Figure;
  private slips: Slips = {};
  private failure?: string;
  private trial?: Trial;
  /** The last plan that was sound. The preview stays on it. */
  private sound?: Plan;

  async open(figure: Figure): Promise<void> {
    const isKnown = this.plan && JSON.stringify(figure) === JSON.stringify(this.source);
    if (!isKnown) [this.plan, this.sound, this.failure, this.slips] = [undefined, undefined, undefined, {}];
    [this.source, this.isOpen, this.notice] = [figure, true, ""];
    await this.updateComplete;
    this.querySelector("dialog")?.showModal();
    if (isKnown) return;
    try {
      const { output } = await request("solve", { problem: problemFor(figure) });
      if (this.source === figure) this.adopt(firstPlan(figure, output));
    } catch (error) {
      if (this.source === figure) this.failure = `This figure cannot be solved: ${messageOf(error)}`;
      this.requestUpdate();
    }
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const [root, { styleSheet }] = [this.getRootNode() as ShadowRoot, unsafeCSS(styles)];
    if (styleSheet) root.adoptedStyleSheets.push(styleSheet);
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  private formOf(plan: Plan): Form {
    const change = (changes: Partial<Plan>, slips = this.slips): void => {
      this.slips = slips;
      this.adopt({ ...plan, ...changes });
    };
    return { plan, slips: this.slips, change };
  }

  private async adopt(plan: Plan): Promise<void> {
    [this.plan, this.notice] = [plan, ""];
    this.requestUpdate();
    if (faultIn(this.formOf(plan))) return;
    const trial = this.trial?.gist === gistOf(plan) ? this.trial : this.startTrial(plan);
    await trial.done;
    if (this.plan === plan && trial.passed) this.sound = plan;
    this.requestUpdate();
  }

  private startTrial(plan: Plan): Trial {
    this.trial?.stop();
    this.trial = new Trial(plan);
    return this.trial;
  }

  protected override render(): TemplateResult | typeof nothing {
    if (!this.isOpen) return nothing;
    const { plan } = this;
    const form = plan && this.formOf(plan);
    const trial = plan && this.trial?.gist === gistOf(plan) ? this.trial : undefined;
    const fault = this.failure ?? (form && faultIn(form)) ?? trial?.refusal;
    const doubt = plan && doubtIn(plan);
    const waiting = fault || trial?.passed ? "" : plan ? "Trying the ends of the ranges…" : "Solving the figure…";
    const closed = (): void => {
      this.isOpen = false;
    };
    return html`<dialog class="exercise" aria-labelledby="exercise-title" @close=${closed}>
      <form method="dialog" class="row">
        <h2 id="exercise-title">Make an exercise</h2><span class="help" role="status">${waiting}</span><button>Close</button>
      </form>
      <p class="help">Each student gets a noisy observation of this figure, with values of their own to measure. They are
        drawn from the student's name or number, within your ranges. The sliders start at the figure's values.</p>
      ${form ? html`<div class="halves"><div>${hiddenFields(form)}</div><div>${observationFields(form)}</div></div>` : nothing}
      <div role="alert">${fault ? html`<p class="message error">${fault}</p>` : nothing}</div>
      <div role="status">${doubt ? html`<p class="message">${doubt}</p>` : nothing}</div>
      ${plan ? this.handouts(plan, !fault && !waiting) : nothing}
      ${this.sound ? this.preview(this.sound) : nothing}
    </dialog>`;
  }

  private preview(plan: Plan): TemplateResult {
    const { problem, panels, view, simulation, fit, controls } = attributesOf(plan, TRIAL_SEED);
    return html`<h3>What a student sees</h3>
      <stokes-lab problem=${problem} panels=${panels} view=${view} simulation=${simulation} fit=${fit ?? nothing}
        controls=${controls}></stokes-lab>`;
  }

  private handouts(plan: Plan, sound: boolean): TemplateResult {
    const [address, seeds] = [siteAddress(), seedsIn(this.list ?? "")];
    const attributes = sound ? attributesOf(plan) : undefined;
    const fitsLink = attributes && fragmentOf(bare({}), attributes) !== undefined;
    const twins = twinsAmong(seeds);
    const save = (name: string, content: () => Promise<string> | string) => async (): Promise<void> => {
      try {
        download(name, await content());
        this.notice = "";
      } catch (error) {
        this.notice = `Not saved: ${messageOf(error)}.`;
      }
    };
    const type = ({ target }: Event): void => {
      this.list = (target as HTMLTextAreaElement).value;
    };
    return html`
      <div class="halves">
        <div>
          <h3>One for everybody</h3>
          <p class="help">Each student types their own name or number.</p>
          ${this.copier("link", fitsLink ? linkFor(address, plan) : "")}
          ${this.copier("script snippet", attributes ? scriptSnippet(address, attributes) : "")}
          ${this.copier("iframe snippet", fitsLink ? iframeSnippet(address, attributes, FRAME_HEIGHT) : "")}
          ${attributes && !fitsLink ? html`<p class="help">This table is too long for a link or an iframe.</p>` : nothing}
          <div class="row"><button ?disabled=${!attributes}
            @click=${save("stokeslab-exercise.html", () => standalonePage(attributesOf(plan)))}>Download as one HTML file</button></div>
        </div>
        <div>
          <h3>Your class</h3>
          <label class="help" for="exercise-class">Names or numbers, one on each line. They stay in this browser. Save the key
            again if you change a range or the password.</label>
          <textarea id="exercise-class" rows="5" spellcheck="false" .value=${this.list ?? ""} @input=${type}></textarea>
          <div class="row">
            <button class="primary" ?disabled=${!sound || !seeds.length}
              @click=${save("answer-key.csv", () => answerKey(plan, seeds))}>Save the answer key</button>
            <button ?disabled=${!fitsLink || !seeds.length}
              @click=${save("class-links.csv", () => classLinks(address, plan, seeds))}>Save a link for each</button>
          </div>
        </div>
      </div>
      <div role="status">${this.notice ? html`<p>${this.notice}</p>` : nothing} ${twins ? html`<p class="message">${twins}</p>` : nothing}</div>
      ${reachOf(address) === "world" ? nothing : html`<p class="message">The links and snippets name ${address}, which students elsewhere cannot reach. The HTML file works anywhere.</p>`}
      <p class="help">No link holds the hidden values, but the student's browser computes them. One who reads the code can too.</p>`;
  }

  private copier(kind: string, text: string): TemplateResult {
    const copy = async ({ currentTarget }: Event): Promise<void> => {
      (currentTarget as Element).parentElement?.querySelector("textarea")?.select();
      try {
        await navigator.clipboard.writeText(text);
        this.notice = `The ${kind} is copied.`;
      } catch {
        this.notice = `The ${kind} is selected; copy it with the keyboard.`;
      }
    };
    return html`<div class="copier">
      <button class=${kind === "link" ? "primary" : ""} ?disabled=${!text} @click=${copy}>Copy the ${kind}</button>
      <textarea aria-label="The exercise's ${kind}" readonly rows="1" .value=${text}></textarea>
    </div>`;
  }
}

customElements.define("stokes-exercise-dialog", ExerciseDialog);
