// The sentence above the charts. It is worked out from the figure alone, so links, reloads and undo all keep it.

import { html, type TemplateResult } from "lit";
import { firstProblem } from "../model/edit";
import { atmosphereOf, type Figure } from "../model/figure";
import { describe, differingKeys } from "../model/labels";
import { PRESETS, type Preset, type PresetName } from "../model/presets";
import { EXAMPLES } from "./examples";

/** With more changes than these, a figure is no longer like an example. */
const MOST_CHANGES = 3;
/** Keys that make it another subject, and one that is no part of the physics. */
const [SUBJECT, INCIDENTAL] = [/^medium\.(kind|line)/, "numerics.accuracy"];

/** How a figure stands to the example that is nearest to it. */
export interface Likeness {
  name: PresetName;
  /** Whether the problem is the example's own. */
  exact: boolean;
  /** The settings that differ, in words, if any goes beyond what the example invites. */
  changes: string[];
  /** Whether the panels that the sentence speaks of are on show. */
  inView: boolean;
}

export function likenessOf(figure: Figure): Likeness | undefined {
  const problem = firstProblem(figure);
  const { table, atom } = atmosphereOf(problem);
  if (figure.observation || table || atom) return undefined;
  const ranked = (Object.keys(EXAMPLES) as PresetName[]).flatMap((name) => {
    const [preset, { keys, panels }] = [PRESETS.get(name) as Preset, EXAMPLES[name]];
    if (JSON.stringify(figure.simulation) !== JSON.stringify(preset.simulation)) return [];
    const physical = differingKeys([problem, preset.problem]).filter((key) => key !== INCIDENTAL);
    const uninvited = physical.filter((key) => !keys.includes(key));
    if (uninvited.length > MOST_CHANGES || uninvited.some((key) => SUBJECT.test(key))) return [];
    const inView = panels.every((panel) => figure.panels.includes(panel));
    const shared = preset.panels.filter((panel) => figure.panels.includes(panel)).length;
    const otherPanels = preset.panels.length + figure.panels.length - 2 * shared;
    const changes = uninvited.length ? physical.map((key) => describe(problem, key)).filter(Boolean) : [];
    // Each term decides only between examples that tie in those before it.
    const distance = (inView ? 0 : 1e6) + 1e4 * uninvited.length + 100 * otherPanels + physical.length;
    return { distance, likeness: { name, exact: physical.length === 0, changes, inView } };
  });
  return ranked.sort((a, b) => a.distance - b.distance)[0]?.likeness;
}

/** Whether the example's sentence is true of the figure. */
export function holds({ changes, inView }: Likeness): boolean {
  return inView && changes.length === 0;
}

export function caption(likeness: Likeness | undefined): TemplateResult {
  if (!likeness) return html`<p class="caption own">A figure of your own. The browser's Back undoes each change.</p>`;
  const { title, shows, invites } = EXAMPLES[likeness.name];
  if (holds(likeness)) return html`<p class="caption">${shows} <b>Try:</b> ${invites}</p>`;
  // The sentence keeps its room, so that the charts stay put.
  return html`<p class="caption own" data-room="${shows} Try: ${invites}">
    <span>Like “${title}”, but with ${likeness.changes.join(", ") || "other panels"}.</span>
  </p>`;
}
