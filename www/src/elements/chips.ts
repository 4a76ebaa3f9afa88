// A row of chips, for choosing several things from a list. Its styles are in chips.css.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export function chips<Key>(
  title: string,
  offered: [Key, string][],
  chosen: Key[],
  choose: (keys: Key[]) => void,
): TemplateResult {
  const toggle = (key: Key): void =>
    choose(chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key]);
  return html`<fieldset class="chips">
    <legend>${title}</legend>
    ${offered.map(
      ([key, label]) =>
        html`<label><input type="checkbox" .checked=${live(chosen.includes(key))} @change=${() => toggle(key)}>${label}</label>`,
    )}
  </fieldset>`;
}
