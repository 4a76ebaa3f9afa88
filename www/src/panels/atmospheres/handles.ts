// Dots on a plot of the temperature, which a pointer or the keys move up and down.

import { html, nothing, type TemplateResult } from "lit";
import type { Range, Ruler } from "../../charts/plot";
import type { TemperatureChange } from "../../generated/types";
import { follow, sharesOf } from "../../host/pointer";
import { clamp, formatNumber } from "../../model/numbers";

const POINTER_STEP = 10;
const KEY_STEPS: Record<string, number> = { ArrowUp: 100, ArrowRight: 100, ArrowDown: -100, ArrowLeft: -100 };
const WITH_SHIFT = 5;

export interface Handle extends TemperatureChange {
  /** The temperature at its height, without the change. */
  original: number;
}

export interface Grip {
  /** The temperatures that a handle may be moved between. */
  reach: Range;
  move(kelvin: number, dragging: boolean): void;
  release(): void;
}

export function dot(
  { height, kelvin, original }: Handle,
  [x, y]: [Ruler, Ruler],
  grip: Grip,
): TemplateResult | typeof nothing {
  if (!x.shows(height)) return nothing;
  const [least, most] = grip.reach;
  const temperature = original + kelvin;
  const moveTo = (wanted: number, dragging: boolean): void => {
    const change = clamp(wanted, least, most) - original;
    // Towards the original, so as to stay within reach.
    grip.move(POINTER_STEP * Math.trunc(change / POINTER_STEP + 1e-6 * Math.sign(change)) + 0, dragging);
  };
  const up = clamp(y.share(temperature), 0, 1);
  const drag = (start: PointerEvent): void => {
    const area = (start.currentTarget as HTMLElement).parentElement as HTMLElement;
    // Both ends are measured afresh, so that a message which moves the plot does not move the temperature.
    const rise = (event: PointerEvent): number => sharesOf(area, start)[1] - sharesOf(area, event)[1];
    follow(start, {
      move: (event) => moveTo(y.valueAt(clamp(up + rise(event), 0, 1)), true),
      end: grip.release,
    });
  };
  const press = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key];
    if ((!step && event.key !== "0") || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (step) moveTo(temperature + step * (event.shiftKey ? WITH_SHIFT : 1), false);
    else grip.move(0, false);
  };
  const change = kelvin ? `${Math.abs(kelvin)} K ${kelvin > 0 ? "hotter" : "cooler"}` : "unchanged";
  const value = `${Math.round(temperature)} K, ${change}`;
  return html`<div role="slider" tabindex="0" aria-label="Temperature at ${formatNumber(height, 6)} km"
    aria-description="Drag, or use the arrow keys. 0 restores it." aria-orientation="vertical" aria-valuemin=${least}
    aria-valuemax=${most} aria-valuenow=${Math.round(temperature)} aria-valuetext=${value} title=${value}
    .style="left: ${100 * x.share(height)}%; bottom: ${100 * up}%" @pointerdown=${drag} @keydown=${press}></div>`;
}
