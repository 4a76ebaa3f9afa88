// The chips that choose a figure's panels.

import type { TemplateResult } from "lit";
import { chips } from "../elements/chips";
import { type Figure, PANEL_NAMES, type PanelName } from "../model/figure";
import { isOffered, titleOf } from "./panel-menu";

export function panelChips(figure: Figure, chosen: PanelName[], choose: (panels: PanelName[]) => void): TemplateResult {
  const offered = PANEL_NAMES.filter((name) => chosen.includes(name) || isOffered(name, figure));
  const inOrder = (panels: PanelName[]): void => choose(PANEL_NAMES.filter((name) => panels.includes(name)));
  return chips(
    "Panels",
    offered.map((name) => [name, titleOf(name, figure)]),
    chosen,
    inOrder,
  );
}
