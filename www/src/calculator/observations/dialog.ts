// The dialog that shows an observation as it has been read, for the user to correct and confirm.

import { html, LitElement, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { request, type Waiter } from "../../engine/client";
import { messageOf, ProblemError } from "../../engine/errors";
import type { Inspection, ObservationFormat, ProblemInput, Reading } from "../../generated/types";
import { setPath } from "../../model/paths";
import { bytesOf } from "./appearance";
import { covers, MODELS, type Model, suggestedFor } from "./models";
import { preview } from "./preview";
import { type Answer, questions } from "./questions";

const FORMATS: Record<ObservationFormat, string> = {
  columns: "Columns of text",
  stokeslab: "StokesLab's own columns",
  hazel: "Hazel2's profiles",
  prof: "Hazel's profiles",
  sir: "SIR's profiles",
  fits: "FITS",
};

/** The file, and what the user has said of it. */
interface Asked {
  name: string;
  file: Uint8Array;
  present: ProblemInput;
  answers: Reading;
  /** Left out until the user chooses. Null keeps the present model. */
  chosen?: Model | null;
}

interface Read {
  inspection?: Inspection;
  model?: Model;
  failure?: unknown;
}

function lacksWavelengths(failure: unknown): boolean {
  return failure instanceof ProblemError && failure.key === "reading.wavelengths";
}

/** The guesses depend on the model, and the model that is suggested on the wavelengths. */
async function read({ file, present, answers, chosen }: Asked, waiter?: Waiter): Promise<Read> {
  const inspect = async (problem: ProblemInput): Promise<Inspection> =>
    (await request("inspectObservation", { file, problem, reading: answers }, waiter)).output;
  const first = await inspect(chosen?.problem ?? present);
  const suggested = chosen === undefined && suggestedFor(first.observation, present);
  return suggested
    ? { inspection: await inspect(suggested.problem), model: suggested }
    : { inspection: first, model: chosen ?? undefined };
}

export class ObservationDialog extends LitElement {
  static override properties = { asked: { state: true }, found: { state: true }, busy: { state: true } };

  /** Undefined while the dialog is closed. */
  declare private asked: Asked | undefined;
  /** After a failure this still has the last inspection, whose questions can mend it. */
  declare private found: Read;
  declare private busy: boolean;
  /** A file of wavelengths that came before its profiles. */
  private spare?: string;
  onPick?: () => void;
  onConfirm?: (inspection: Inspection, model?: Model) => void;

  /** Throws, and stays as it was, if no answer could make the file readable. */
  async open(source: File, present: ProblemInput, waiter: Waiter): Promise<void> {
    const asked: Asked = { name: source.name, file: await bytesOf(source), present, answers: {} };
    const found = await read(asked, waiter).catch((failure): Read => {
      if (lacksWavelengths(failure)) return { failure };
      throw failure;
    });
    [this.asked, this.found, this.busy] = [asked, found, false];
    if (this.spare && found.failure) this.giveWavelengths(this.spare);
    await this.updateComplete;
    const dialog = this.querySelector("dialog");
    if (!dialog?.open) dialog?.showModal();
  }

  /** False if they have to wait for their profiles. */
  giveWavelengths(text: string): boolean {
    this.spare = this.asked ? undefined : text;
    this.answer("wavelengths", text);
    return this.spare === undefined;
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  private readonly answer: Answer = (key, value, dragging) => {
    if (!this.asked) return;
    // Another HDU may have another shape.
    const outdated = key === "hdu" ? ["pixel", "columns"] : [];
    const kept = outdated.reduce((rest, other) => setPath(rest, other, undefined), this.asked.answers);
    this.ask({ ...this.asked, answers: setPath(kept, key, value) }, dragging);
  };

  private async ask(asked: Asked, dragging = false): Promise<void> {
    [this.asked, this.busy] = [asked, true];
    if (dragging) return;
    const found = await read(asked).catch((failure): Read => ({ ...this.found, failure }));
    if (this.asked === asked) [this.found, this.busy] = [found, false];
  }

  private close(): void {
    this.querySelector("dialog")?.close();
    this.asked = undefined;
  }

  protected override render(): TemplateResult | typeof nothing {
    if (!this.asked) return nothing;
    const { inspection, model, failure } = this.found;
    const confirm = (): void => {
      this.close();
      if (inspection) this.onConfirm?.(inspection, model);
    };
    const wantsFile = lacksWavelengths(failure);
    return html`<dialog class="observation" aria-labelledby="observation-title" aria-busy=${this.busy} @cancel=${this.close}>
      <h2 id="observation-title" tabindex="-1" autofocus>Open “${this.asked.name}” as an observation</h2>
      ${inspection ? this.content(this.asked, inspection) : nothing}
      <div role="alert">${failure ? html`<p class="message error">${messageOf(failure)}</p>` : nothing}</div>
      <div class="row">
        ${wantsFile ? html`<button @click=${this.onPick}>Choose the wavelength file…</button> <span class="help">Or drop it here.</span>` : nothing}
        <span class="gap"></span>
        <button @click=${this.close}>Cancel</button>
        <button class="primary" ?disabled=${this.busy || Boolean(failure)} @click=${confirm}>Confirm</button>
      </div>
    </dialog>`;
  }

  private content(asked: Asked, inspection: Inspection): TemplateResult {
    const { format, observation, warnings } = inspection;
    const points = observation.rays.reduce((sum, { at }) => sum + at.length, 0);
    const open = inspection.questions.length > 0;
    return html`
      <p class="help">${FORMATS[format]}, with ${points} points${observation.simulated ? ", simulated" : ""}.
        ${open ? "The file leaves some things open. Check each guess against the plots." : "The file leaves nothing open."}</p>
      <div class="previews">${preview(observation)}</div>
      ${warnings.map((warning) => html`<p class="message">${warning}</p>`)}
      <div class="controls">${this.modelMenu(asked, inspection)} ${questions(inspection, asked.answers, this.answer)}</div>`;
  }

  private modelMenu(asked: Asked, { observation }: Inspection): TemplateResult {
    const { model } = this.found;
    const choose = ({ target }: Event): Promise<void> =>
      this.ask({ ...asked, chosen: MODELS[(target as HTMLSelectElement).selectedIndex - 1] ?? null });
    const help = !covers(observation, model?.problem ?? asked.present)
      ? "This model's line is not among the observed wavelengths."
      : model
        ? "Its line is among the observed wavelengths. It takes the place of the model on screen."
        : "Its settings stay, but for the line of sight and the unit.";
    return html`<div class="model">
      <label for="observed-model">Compare with</label>
      <select id="observed-model" aria-describedby="observed-model-help" @change=${choose}>
        <option .selected=${live(!model)}>The model on screen</option>
        ${MODELS.map((other) => html`<option .selected=${live(other === model)}>${other.name}</option>`)}
      </select>
      <p id="observed-model-help" class="help">${help}</p>
    </div>`;
  }
}

customElements.define("stokes-observation-dialog", ObservationDialog);
