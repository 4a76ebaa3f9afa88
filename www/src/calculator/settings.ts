// The calculator's controls in their groups, as far as they apply.

import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Figure } from "../model/figure";
import type { Group, Parameter } from "../model/parameter";
import { GROUPS, PANEL_PARAMETERS } from "../model/parameters";
import { getPath } from "../model/paths";
import { applyingTo } from "./relevance";

/** The groups that have a control which applies, or is among those `kept`. */
export function applyingGroups(figure: Figure, kept: string[] = []): Group[] {
  const applying = applyingTo(figure, kept);
  // The disc is explored with its own controls, so there they come first.
  const place = figure.panels.includes("disc") ? 0 : GROUPS.findIndex(({ title }) => title === "Line of sight") + 1;
  return GROUPS.toSpliced(place, 0, { title: "In the panels", parameters: PANEL_PARAMETERS })
    .map((group) => ({ ...group, parameters: applying(group.parameters) }))
    .filter(({ parameters }) => parameters.length > 0);
}

/** For paper: the main settings, and any other that has been set. */
export function stated(groups: Group[], { problem }: Figure): Parameter[] {
  return groups.flatMap(({ parameters, folded }) =>
    parameters.filter(({ key }) => !folded || getPath(problem, key) !== undefined),
  );
}

/** Call this before controls come or go. It then scrolls, so that the one with this key stays where it was. */
export function holdInPlace(root: ParentNode, key: string): void {
  const controls = [...root.querySelectorAll<HTMLElement>(".settings stokes-control")];
  const control = controls.find(({ dataset }) => dataset.key === key);
  const column = control?.closest(".settings");
  if (!control || !column) return;
  const { top } = control.getBoundingClientRect();
  requestAnimationFrame(() => {
    // On a phone it is the page that scrolls.
    const scroller = column.scrollHeight > column.clientHeight ? column : window;
    if (control.isConnected)
      scroller.scrollBy(0, (control.getBoundingClientRect().top - top) / (control.currentCSSZoom ?? 1));
  });
}

export function settings(groups: Group[], draw: (parameters: Parameter[]) => unknown): TemplateResult {
  const group = ({ title, parameters, folded }: Group): TemplateResult => html`<details class="group" ?open=${!folded}>
    <summary>${title}</summary>
    <div class="stack">${draw(parameters)}</div>
  </details>`;
  return html`<section class="settings" aria-label="Settings">${repeat(groups, ({ title }) => title, group)}</section>`;
}
