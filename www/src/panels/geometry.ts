// A sketch of the slab, the line of sight, the field and the direction of polarization. Both arrows can be dragged.

import { nothing, svg, type TemplateResult } from "lit";
import { arrow, FIELD, RAY } from "./arrows";
import type { Context, Panel } from "./panel";
import { Camera, combine, frameOf, type Vector } from "./projection";
import { asObserved, polarization, sketch, undirected } from "./sketch";

const CAMERA = new Camera({ inclination: 66, azimuth: -58 }, [132, 132]);

function caption(vector: Vector, text: string): TemplateResult {
  const [x, y] = CAMERA.project(vector);
  return svg`<text x=${x} y=${y + 4} text-anchor="middle">${text}</text>`;
}

function slab(): TemplateResult {
  const [side, low] = [58, -16];
  const edge = (z: number): Vector[] => [
    [-side, -side, z],
    [side, -side, z],
    [side, side, z],
  ];
  return svg`
    <path class="slab side" d="${CAMERA.path(...edge(0), ...edge(low).reverse())}Z"></path>
    <path class="slab" d="${CAMERA.path(...edge(0), [-side, side, 0])}Z"></path>
    <path class="faint" d="${CAMERA.path([side, 0, 0], [0, 0, 0], [0, side, 0])}${CAMERA.path([0, 0, 0], [0, 0, 114])}"></path>
    ${caption([side, -4, low / 2], "x")}${caption([0, side + 18, 0], "y")}${caption([0, 0, 124], "z")}`;
}

/** The direction of polarization, across the line of sight. */
function bar(context: Context): TemplateResult | typeof nothing {
  const light = polarization(context);
  if (!light) return nothing;
  const { along, right, up } = frameOf(RAY.read(context.figure.problem));
  const end = (reach: number): Vector =>
    combine([0.74 * RAY.length, along], [reach * Math.cos(light.turn), right], [reach * Math.sin(light.turn), up]);
  return svg`<g class="light"><path class="shaft" d=${CAMERA.path(end(-30), end(30))}></path></g>`;
}

export const geometryPanel: Panel = {
  needs: () => ({ curves: "profiles" }),
  render: (context) =>
    sketch(
      context,
      "Geometry",
      svg`${slab()} ${asObserved(context)} ${bar(context)}
        ${undirected(context) ? nothing : arrow(context, CAMERA, FIELD)} ${arrow(context, CAMERA, RAY)}`,
    ),
};
