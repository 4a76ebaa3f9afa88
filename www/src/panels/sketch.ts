// What every sketch has: its frame, and an inset of the field and the polarization as the observer sees them.

import { html, nothing, svg, type TemplateResult } from "lit";
import { formatNumber } from "../model/numbers";
import { effective, numberAt, strengthKey } from "../model/values";
import { FIELD, RAY } from "./arrows";
import { type Context, describeOffset } from "./panel";
import { combine, dot, frameOf, RADIANS } from "./projection";
import { type Ellipse, ellipseOf } from "./signals";

export const SKETCH = { width: 344, height: 214 };
const INSET = { x: 298, y: 60, radius: 36 };

/** The first curve's ellipse, if it has a direction. */
export function polarization({ figure, traces: [trace] }: Context): Ellipse | undefined {
  const ellipse = trace && ellipseOf(trace, figure);
  return ellipse && ellipse.linear > 1e-7 ? ellipse : undefined;
}

/** Why the field has no arrow, if it has none. */
export function undirected({ figure: { problem } }: Context): string | undefined {
  if (!(numberAt(problem, strengthKey(problem)) > 0)) return "No uniform field";
  return effective(problem, "medium.field.turbulent") === true ? "Turbulent field" : undefined;
}

export function asObserved(context: Context): TemplateResult {
  const { problem } = context.figure;
  const { x, y, radius } = INSET;
  const sight = frameOf(RAY.read(problem));
  const field = combine([radius, frameOf(FIELD.read(problem)).along]);
  const light = polarization(context);
  const [right, up] = [(radius - 6) * Math.cos(light?.turn ?? 0), (radius - 6) * Math.sin(light?.turn ?? 0)];
  const why = undirected(context);
  return svg`
    <circle class="faint" cx=${x} cy=${y} r=${radius}></circle>
    <path class="faint" d="M${x - radius} ${y}h${2 * radius}"></path>
    <text x=${x} y=${y - radius - 7} text-anchor="middle">as observed</text>
    ${
      why
        ? svg`<text x="4" y="210">${why}</text>`
        : svg`<g class="field"><path class="shaft" d="M${x} ${y}l${dot(field, sight.right)} ${-dot(field, sight.up)}"></path></g>`
    }
    ${
      light
        ? svg`<g class="light">
          <path class="shaft" d="M${x - right} ${y + up}l${2 * right} ${-2 * up}"></path>
          <text x="340" y="196" text-anchor="end">${formatNumber(light.linear, 2)}% polarized,</text>
          <text x="340" y="210" text-anchor="end">${formatNumber(Math.round(light.turn / RADIANS))}° from the limb</text></g>`
        : nothing
    }`;
}

/** `description` is for those who cannot see it. */
export function sketch({ figure }: Context, description: string, content: TemplateResult): TemplateResult {
  return html`
    <div class="panel-head"><span class="panel-title">
      <b>Geometry</b> At ${describeOffset(figure.view.at ?? 0, figure)}. <span class="hint">Drag the dots.</span>
    </span></div>
    <svg class="sketch" viewBox="0 0 ${SKETCH.width} ${SKETCH.height}" role="group" aria-label=${description}>${content}</svg>`;
}
