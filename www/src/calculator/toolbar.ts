// The menu of examples, and the row of buttons above the charts.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { download } from "../host/download";
import { firstProblem } from "../model/edit";
import { curvesOf, type Figure, isObserved, MAX_CURVES } from "../model/figure";
import type { PresetName } from "../model/presets";
import { holds, type Likeness } from "./caption";
import { panelMenu } from "./choices";
import { EXAMPLE_GROUPS, EXAMPLES } from "./examples";
import { withoutObservation } from "./observations/models";
import type { Presentation } from "./presentation";

/** The calculator, as far as its buttons concern it. */
export interface Tools {
  figure: Figure;
  presentation: Presentation;
  exportMenu: TemplateResult;
  change(figure: Figure): void;
  replace(figure: Figure): void;
  reset(): void;
  pick(): void;
  copyLink(): void;
  embed(): void;
  makeExercise(): void;
}

/** The menu names the example while its sentence holds, and a button goes back to it. */
export function exampleMenu(likeness: Likeness | undefined, open: (name: PresetName) => void): TemplateResult {
  const present = likeness && holds(likeness) ? likeness.name : undefined;
  const choose = (event: Event): void => open((event.target as HTMLSelectElement).value as PresetName);
  const restore = ({ currentTarget }: Event): void => {
    // The button goes away, and the keyboard must not lose its place.
    (currentTarget as Element).parentElement?.querySelector("select")?.focus();
    if (likeness) open(likeness.name);
  };
  return html`<div class="example">
    <select aria-label="Example" @change=${choose}>
      <option disabled hidden .selected=${live(!present)}>Examples…</option>
      ${Object.entries(EXAMPLE_GROUPS).map(
        ([label, examples]) => html`<optgroup label=${label}>
          ${Object.entries(examples).map(([name, { title }]) => html`<option value=${name} .selected=${live(name === present)}>${title}</option>`)}
        </optgroup>`,
      )}
    </select>
    ${likeness && !(present && likeness.exact) ? html`<button class="quiet" title="Go back to “${EXAMPLES[likeness.name].title}”" @click=${restore}>Start again</button>` : nothing}
  </div>`;
}

function lecturing({ unfolded, toggleControls, stop }: Presentation): TemplateResult {
  return html`
    <button aria-expanded=${unfolded} @click=${toggleControls}>All controls</button>
    <button aria-keyshortcuts="Escape" @click=${stop}>Leave (Esc)</button>`;
}

function working(tools: Tools): TemplateResult {
  const { figure, presentation, exportMenu, replace, reset, pick, copyLink, embed, makeExercise } = tools;
  const save = (): void => download("problem.json", `${JSON.stringify({ version: 1, ...figure.problem }, null, 2)}\n`);
  return html`
    ${isObserved(figure) ? html`<button @click=${() => replace(withoutObservation(figure))}>Close observation</button>` : nothing}
    <button title="Go back to the first example" @click=${reset}>Reset</button>
    <span class="gap"></span>
    <button title="Open an observation, a problem file, an atmosphere or a model atom" @click=${pick}>Open</button>
    <button title="Save the problem as a file" @click=${save}>Save</button>
    ${exportMenu}
    <button @click=${copyLink}>Copy link</button>
    <button title="Hide some values, for students to measure" @click=${makeExercise}>Make an exercise</button>
    <button id="present" title="Fill the screen, in large type" @click=${presentation.start}>Present</button>
    <button class="primary" @click=${embed}>Embed</button>`;
}

export function toolbar(tools: Tools): TemplateResult {
  const { figure, presentation, change } = tools;
  const curves = curvesOf(figure);
  const pin = (): void => change({ ...figure, curves: [...curves, { problem: firstProblem(figure) }] });
  return html`<div class="toolbar">
    ${panelMenu(figure, (panels) => change({ ...figure, panels }))}
    <button title="Keep this curve, to compare" ?disabled=${figure.curves.length >= MAX_CURVES} @click=${pin}>Pin curve</button>
    ${figure.curves.length > 1 ? html`<button @click=${() => change({ ...figure, curves: [] })}>Clear pins</button>` : nothing}
    ${presentation.active ? lecturing(presentation) : working(tools)}
  </div>`;
}
