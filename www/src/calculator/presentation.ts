// Presentation mode: the figure fills the window, magnified, and the whole screen where the browser allows it.

import type { LitElement } from "lit";
import type { Figure } from "../model/figure";
import type { Group, Parameter } from "../model/parameter";
import { strengthKey } from "../model/values";
import { gridOf } from "./strip";

/** The figure is laid out in about this much room, in CSS pixels, and then magnified to fit. */
const STAGE = { width: 760, height: 560 };
const COLUMN = 230;
const MOST_AT_HAND = 4;

export class Presentation {
  active = false;
  /** Whether all the controls are shown, and not only those at hand. */
  unfolded = false;
  /** The keys of the controls that were used last, the latest first. */
  private recent: string[] = [];
  private listening?: AbortController;
  private readonly host: LitElement;

  constructor(host: LitElement) {
    this.host = host;
  }

  /** The properties that lay the figure out. Many panels are magnified less. */
  styleOf(figure: Figure): string {
    const { columns, rows } = gridOf(figure);
    const beside = Number(figure.panels.includes("fit")) + Number(this.unfolded);
    const width = Math.max(STAGE.width, (columns + beside) * COLUMN);
    const zoom = this.active ? Math.max(1, Math.min(innerWidth / width, innerHeight / STAGE.height)) : 1;
    return `--columns: ${columns}; --rows: ${rows}; --zoom: ${zoom}`;
  }

  /** The controls at hand keep their places while they are the ones in use. */
  remember(key: string): void {
    if (!this.active || this.unfolded) this.recent = [key, ...this.recent.filter((other) => other !== key)];
  }

  forget(): void {
    this.recent = [];
  }

  /** Those that the lecturer has used, then those that the example invites, and then the usual ones. */
  atHand(groups: Group[], figure: Figure, invited: string[]): Parameter[] {
    if (!this.active || this.unfolded) return [];
    const shown = groups.flatMap(({ parameters }) => parameters);
    const usual = [strengthKey(figure.problem), "medium.field.inclination", "output.rays.0.mu"];
    const keys = [...new Set([...this.recent, ...invited, ...usual])]
      .filter((key) => shown.some((parameter) => parameter.key === key))
      .slice(0, MOST_AT_HAND);
    return shown.filter(({ key }) => keys.includes(key));
  }

  readonly start = (): void => {
    this.listening = new AbortController();
    const { signal } = this.listening;
    addEventListener("resize", () => this.host.requestUpdate(), { signal });
    addEventListener("keydown", this.press, { signal });
    // In full screen the browser keeps Esc to itself.
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.stop(), { signal });
    // A frame may forbid it, and an iPhone has none. The window then serves.
    document.documentElement.requestFullscreen?.().catch(() => undefined);
    this.show(true, ".results");
  };

  readonly stop = (): void => {
    this.listening?.abort();
    if (document.fullscreenElement) document.exitFullscreen().catch(() => undefined);
    this.show(false, "#present");
  };

  readonly toggleControls = (): void => {
    this.unfolded = !this.unfolded;
    this.host.requestUpdate();
  };

  /** Esc closes a menu or a dialog first. */
  private readonly press = ({ key }: KeyboardEvent): void => {
    if (key === "Escape" && !this.host.renderRoot.querySelector("dialog[open], :popover-open")) this.stop();
  };

  private async show(active: boolean, focused: string): Promise<void> {
    [this.active, this.unfolded] = [active, false];
    this.host.toggleAttribute("presenting", active);
    this.host.requestUpdate();
    await this.host.updateComplete;
    this.host.renderRoot.querySelector<HTMLElement>(focused)?.focus();
  }
}
