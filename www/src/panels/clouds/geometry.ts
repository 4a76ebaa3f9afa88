// A sketch of a cloud above the Sun. It is seen from the side, with the line of sight in the plane of the page.

import { nothing, svg, type TemplateResult } from "lit";
import type { Point } from "../../charts/layout";
import type { ProblemInput } from "../../generated/types";
import { FRONT } from "../../model/figure";
import { clamp, formatNumber } from "../../model/numbers";
import { getPath } from "../../model/paths";
import { numberAt } from "../../model/values";
import { type Arrow, arrow, FIELD, fieldArrow, RAY } from "../arrows";
import type { Context } from "../panel";
import { Camera, combine, frameOf, RADIANS } from "../projection";
import { asObserved, sketch } from "../sketch";
import { onTheSky, sunBeneath } from "./sun";

const ORIGIN: Point = [124, 128];
/** The camera is a little above the cloud, so that a field toward it can be told from one away from it. */
const TILT = 72;
const SIGHT_LENGTH = 108;
/** The share of the way to the observer at which a second cloud is drawn. */
const FRONT_PLACE = 0.58;

interface Puff {
  key: string;
  size: number;
  field: Arrow;
}

const REAR: Puff = { key: "medium", size: 1, field: { ...FIELD, length: 54 } };
const IN_FRONT: Puff = {
  key: FRONT,
  size: 0.75,
  field: { ...fieldArrow(`${FRONT}.field`), name: "Front cloud's field", label: "B′", length: 36 },
};

function heightOf(problem: ProblemInput, { key }: Puff): string {
  return `${formatNumber(numberAt(problem, `${key}.height`))} km`;
}

function puff([x, y]: Point, { size }: Puff): TemplateResult {
  return svg`<path class="slab" transform="translate(${x} ${y}) scale(${size})"
    d="M-15 8a7 7 0 0 1-1-14a8 8 0 0 1 13-4a8 8 0 0 1 15 2a8 8 0 0 1 3 16z"></path>`;
}

/** The field's arrow, and the level circle that it would sweep if it lay flat. */
function fieldIn(context: Context, camera: Camera, { key, field }: Puff): TemplateResult | typeof nothing {
  if (!(numberAt(context.figure.problem, `${key}.field.gauss`) > 0)) return nothing;
  const [x, y] = camera.origin;
  return svg`<ellipse class="faint" cx=${x} cy=${y} rx=${field.length} ry=${field.length * Math.cos(TILT * RADIANS)}></ellipse>
    ${arrow(context, camera, field)}`;
}

function described(problem: ProblemInput, place: string, cone?: number): string {
  return [
    `Geometry: a cloud ${heightOf(problem, REAR)} above the Sun, seen ${place}.`,
    cone && `The Sun lights it from a cone of ±${Math.round(cone)}°.`,
    getPath(problem, FRONT) && `A second cloud, ${heightOf(problem, IN_FRONT)} high, is in front of it.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function cloudSketch(context: Context): TemplateResult {
  const { problem } = context.figure;
  const direction = RAY.read(problem);
  const from = { inclination: TILT, azimuth: direction.azimuth - 90 };
  const camera = new Camera(from, ORIGIN);
  const sight: Arrow = {
    ...RAY,
    length: SIGHT_LENGTH,
    aim: ([right, down]) => ({ ...direction, inclination: Math.atan2(Math.max(right, 0), -down) / RADIANS }),
  };
  const mu = clamp(numberAt(problem, "output.rays.0.mu"), 0, 1);
  const place = mu === 0 ? "off the limb" : mu === 1 ? "at disc centre" : "on the disc";
  const cone = context.traces[0]?.solution.cloud?.cone;
  const front = getPath(problem, FRONT)
    ? new Camera(from, camera.project(combine([FRONT_PLACE * SIGHT_LENGTH, frameOf(direction).along])))
    : undefined;
  const heights = [`h = ${heightOf(problem, REAR)}`, ...(front ? [`h′ = ${heightOf(problem, IN_FRONT)}`] : [])];
  return sketch(
    context,
    described(problem, place, cone),
    svg`${cone ? sunBeneath(ORIGIN, cone, heights) : nothing} ${onTheSky(mu, place)}
      ${puff(ORIGIN, REAR)} ${front ? puff(front.origin, IN_FRONT) : nothing} ${asObserved(context)}
      ${fieldIn(context, camera, REAR)} ${front ? fieldIn(context, front, IN_FRONT) : nothing}
      ${arrow(context, camera, sight)}`,
  );
}
