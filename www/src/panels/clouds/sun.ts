// The Sun in a cloud's sketch: a section of it beneath the cloud, and the whole disc as the observer sees it.

import { svg, type TemplateResult } from "lit";
import type { Point } from "../../charts/layout";
import { RADIANS } from "../projection";
import { SKETCH } from "../sketch";

const DISC = { x: 30, y: 42, radius: 19 };
/** The cloud floats this far above the surface at the most, and this power keeps a low one clear of it. */
const GAP = { most: 68, power: 0.2 };
/** Nearer to 1, the Sun's radius would be too large to draw. */
const MOST_SINE = 0.99999;

/** The surface and the cone of light, to one scale with the cloud's height. `cone` is its half-angle in degrees. */
export function sunBeneath([x, y]: Point, cone: number, heights: string[]): TemplateResult {
  const sine = Math.min(Math.sin(cone * RADIANS), MOST_SINE);
  const gap = GAP.most * (1 - sine) ** GAP.power;
  const radius = (gap * sine) / (1 - sine);
  const cosine = Math.sqrt(1 - sine ** 2);
  const [across, down] = [radius * cosine, (radius + gap) * cosine ** 2];
  const lines = [...heights, `cone ±${Math.round(cone)}°`];
  // An inner drawing clips what is in it.
  return svg`<svg width=${SKETCH.width} height=${SKETCH.height}>
      <path class="cone" d="M${x - across} ${y + down}L${x} ${y}L${x + across} ${y + down}"></path>
      <circle class="sun" cx=${x} cy=${y + gap + radius} r=${radius}></circle>
    </svg>
    <path class="faint" d="M${x} ${y}v${gap}"></path>
    <text class="strong" x=${x} y="210" text-anchor="middle">Sun</text>
    ${lines.map((line, row) => svg`<text x="4" y=${210 - 14 * (lines.length - row)}>${line}</text>`)}`;
}

/** Where the cloud is seen: on the disc, or at μ = 0 beyond its edge. */
export function onTheSky(mu: number, place: string): TemplateResult {
  const { x, y, radius } = DISC;
  const distance = mu > 0 ? radius * Math.sqrt(1 - mu ** 2) : radius + 4;
  return svg`<circle class="sun" cx=${x} cy=${y} r=${radius}></circle>
    <circle class="strong" cx=${x} cy=${y - distance} r="2.5"></circle>
    <text x="0" y=${y + radius + 13}>${place}</text>`;
}
