// Choosing a figure's panels, or an embed's controls, from groups. The styles are in choices.css.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { type Figure, PANEL_NAMES, type PanelName } from "../model/figure";
import { groupsOf } from "./panel-menu";

export interface ChoiceGroup<Key> {
  title: string;
  offered: [key: Key, label: string][];
}

function choiceGroups<Key>(groups: ChoiceGroup<Key>[], chosen: Key[], choose: (keys: Key[]) => void): TemplateResult {
  const toggle = (key: Key): void =>
    choose(chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key]);
  const box = ([key, label]: [Key, string]): TemplateResult =>
    html`<label><input type="checkbox" .checked=${live(chosen.includes(key))} @change=${() => toggle(key)}>${label}</label>`;
  const group = ({ title, offered }: ChoiceGroup<Key>): TemplateResult | typeof nothing =>
    offered.length
      ? html`<fieldset><legend>${title}</legend>${repeat(offered, ([key]) => key, box)}</fieldset>`
      : nothing;
  return html`<div class="choices">${groups.map(group)}</div>`;
}

/** The same behind a line that says what is chosen. */
export function foldedChoices<Key>(
  title: string,
  groups: ChoiceGroup<Key>[],
  chosen: Key[],
  choose: (keys: Key[]) => void,
): TemplateResult {
  const labels = new Map(groups.flatMap(({ offered }) => offered));
  const list = chosen.flatMap((key) => labels.get(key) ?? []).join(", ");
  return html`<details class="folded-choices">
    <summary><b>${title}</b> ${list || "None"}</summary>
    ${choiceGroups(groups, chosen, choose)}
  </details>`;
}

export function inPanelOrder(panels: PanelName[]): PanelName[] {
  return PANEL_NAMES.filter((name) => panels.includes(name));
}

/** A button, and the groups of panels that it opens. */
export function panelMenu(figure: Figure, choose: (panels: PanelName[]) => void): TemplateResult {
  // Inside a shadow root, Chromium does not give the focus back by itself.
  const giveBack = ({ currentTarget }: Event): void => {
    const menu = currentTarget as HTMLElement;
    if (menu.matches(":focus-within")) (menu.previousElementSibling as HTMLElement).focus();
  };
  return html`
    <button class="opener" popovertarget="panel-menu" title="Choose what is drawn">Panels</button>
    <div id="panel-menu" popover role="group" aria-label="Panels" @beforetoggle=${giveBack}>
      ${choiceGroups(groupsOf(figure), figure.panels, (panels) => choose(inPanelOrder(panels)))}
    </div>`;
}
