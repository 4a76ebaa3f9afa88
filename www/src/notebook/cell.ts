// <stokes-lab> in a notebook's cell, kept in step with the traits of the Python package's `Figure`.

import "../panels/at-once";
import type { RenderProps } from "@anywidget/types";
import "../elements/stokes-lab";
import type { StokesLab } from "../elements/stokes-lab";
import { JSON_ATTRIBUTES } from "../model/attributes";
import type { Figure } from "../model/figure";

/** What the reader can change. */
const OF_FIGURE = [...JSON_ATTRIBUTES, "panels", "observation"] as const;
const TRAITS = [...OF_FIGURE, "controls", "theme", "manual", "height"] as const;

export function render({ model, el, signal }: RenderProps): void {
  const element = document.createElement("stokes-lab") as unknown as StokesLab;
  const traits = (): string => JSON.stringify(Object.fromEntries(TRAITS.map((name) => [name, model.get(name)])));
  let shown: string | undefined;
  let reported: Figure | undefined;

  const follow = (): void => {
    if (traits() === shown) return;
    shown = traits();
    const { height, ...attributes } = JSON.parse(shown);
    Object.assign(element, attributes).style.setProperty("--stokes-lab-height", height ? `${height}px` : null);
  };
  const report = (): void => {
    if (element.figure === reported) return;
    reported = element.figure;
    for (const name of OF_FIGURE) model.set(name, JSON.parse(JSON.stringify(reported[name] ?? null)));
    shown = traits();
    model.save_changes();
  };

  // Traits that change together are followed together.
  for (const name of TRAITS) model.on(`change:${name}`, () => queueMicrotask(follow));
  element.addController({ hostUpdated: report });
  element.addEventListener("fitted", ({ detail }) => model.send({ fitted: detail }), { signal });
  // JupyterLab would take the keys that are typed in a box for its own commands.
  element.dataset.lmSuppressShortcuts = "true";
  follow();
  el.append(element);
}
