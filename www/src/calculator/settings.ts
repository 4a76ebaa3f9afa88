// The calculator's controls in their groups, as far as they apply.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Figure } from "../model/figure";
import type { Group, Parameter } from "../model/parameter";
import { GROUPS, PANEL_PARAMETERS } from "../model/parameters";
import { getPath } from "../model/paths";

/** The groups in their order, with the controls that `select` takes from each. */
export function controlGroups(figure: Figure, select: (parameters: Parameter[]) => Parameter[]): Group[] {
  const ofPanels: Group = { title: "In the panels", parameters: PANEL_PARAMETERS };
  // Most examples invite a change of the field. The disc is explored with its own controls.
  const first = [
    ...(figure.panels.includes("disc") ? [ofPanels.title] : []),
    "Magnetic field",
    "Medium",
    "Line of sight",
  ];
  const placeOf = ({ title }: Group): number => (first.includes(title) ? first.indexOf(title) : first.length);
  return [ofPanels, ...GROUPS]
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((group) => ({ ...group, parameters: select(group.parameters) }));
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

/** `source` goes beneath the controls of the medium. */
export function settings(groups: Group[], draw: (parameter: Parameter) => unknown, source: unknown): TemplateResult {
  // Each control has a place, filled or not: Lit's `repeat` would leave a node behind whenever one goes.
  const group = ({ title, parameters, folded }: Group): TemplateResult | typeof nothing => {
    const all = GROUPS.find((other) => other.title === title)?.parameters ?? PANEL_PARAMETERS;
    const places = [...new Set(all.map(({ key }) => key))].map((key) => parameters.find((shown) => shown.key === key));
    if (parameters.length === 0) return nothing;
    return html`<details class="group" ?open=${!folded}>
      <summary>${title}</summary>
      <div class="stack">${places.map((shown) => (shown ? draw(shown) : nothing))} ${title === "Medium" ? source : nothing}</div>
    </details>`;
  };
  return html`<section class="settings" aria-label="Settings">${repeat(groups, ({ title }) => title, group)}</section>`;
}
