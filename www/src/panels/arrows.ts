// A sketch's arrows, the line of sight and the field, which the pointer and the keys turn.

import { svg, type TemplateResult } from "lit";
import type { Point } from "../charts/layout";
import type { ProblemInput } from "../generated/types";
import { arrowStep } from "../host/keys";
import { follow, pointIn } from "../host/pointer";
import { withValue } from "../model/edit";
import { clamp } from "../model/numbers";
import { numberAt } from "../model/values";
import type { Context } from "./panel";
import { type Camera, combine, type Direction, frameOf, inclinationOf, muOf } from "./projection";

const KEY_STEP_DEGREES = 5;
/** Browsers ignore `touch-action` on the parts of an SVG. */
const NO_SCROLLING = { passive: false, handleEvent: (touch: Event): void => touch.preventDefault() };

export interface Arrow {
  /** Its class, for its colour. */
  kind: "ray" | "field";
  name: string;
  /** The text at its tip. */
  label: string;
  /** In the sketch's units. */
  length: number;
  mostInclination: number;
  read(problem: ProblemInput): Direction;
  write(problem: ProblemInput, direction: Direction): ProblemInput;
  /** The direction for a pointer at this offset, in the arrow's lengths. Left out: any that the camera sees there. */
  aim?(offset: Point): Direction;
}

export const RAY: Arrow = {
  kind: "ray",
  name: "Line of sight",
  label: "observer",
  length: 122,
  mostInclination: 90,
  read: (problem) => ({
    inclination: inclinationOf(clamp(numberAt(problem, "output.rays.0.mu"), 0, 1)),
    azimuth: numberAt(problem, "output.rays.0.azimuth"),
  }),
  write: (problem, { inclination, azimuth }) =>
    withValue(
      withValue(problem, "output.rays.0.mu", Number(muOf(inclination).toFixed(3))),
      "output.rays.0.azimuth",
      azimuth,
    ),
};

/** The arrow of the field that has this key. */
export function fieldArrow(key: string): Arrow {
  return {
    kind: "field",
    name: "Field",
    label: "B",
    length: 84,
    mostInclination: 180,
    read: (problem) => ({
      inclination: numberAt(problem, `${key}.inclination`),
      azimuth: numberAt(problem, `${key}.azimuth`),
    }),
    write: (problem, { inclination, azimuth }) =>
      withValue(withValue(problem, `${key}.inclination`, inclination), `${key}.azimuth`, azimuth),
  };
}

export const FIELD: Arrow = fieldArrow("medium.field");

export function arrow(context: Context, camera: Camera, shape: Arrow): TemplateResult {
  const { kind, name, label, length, mostInclination, read, write, aim } = shape;
  const { origin } = camera;
  const direction = read(context.figure.problem);
  const tip = combine([length, frameOf(direction).along]);
  const [x, y] = camera.project(tip);

  const turn = ({ inclination, azimuth }: Direction, dragging: boolean): void => {
    const { figure } = context.session;
    const whole = {
      inclination: clamp(Math.round(inclination), 0, mostInclination),
      azimuth: ((Math.round(azimuth) + 900) % 360) - 180,
    };
    context.edit({ ...figure, problem: write(figure.problem, whole) }, { source: name, dragging });
  };
  const drag = (start: PointerEvent): void => {
    const drawing = (start.currentTarget as SVGElement).ownerSVGElement as SVGSVGElement;
    // Each point stands for two directions. Going out past the rim and back changes from one to the other.
    let [near, outside] = [camera.faces(direction), false];
    const move = (event: PointerEvent): void => {
      const point = pointIn(drawing, event);
      const [right, down] = [(point[0] - origin[0]) / length, (point[1] - origin[1]) / length];
      if (!outside && Math.hypot(right, down) > 1.15) [near, outside] = [!near, true];
      if (Math.hypot(right, down) < 1) outside = false;
      turn(aim?.([right, down]) ?? camera.unproject([right, down], near), true);
    };
    follow(start, { move, end: () => context.edit(context.session.figure, { source: name }) });
  };
  const press = (event: KeyboardEvent): void => {
    const [around, up] = arrowStep(event)?.map((step) => step * KEY_STEP_DEGREES) ?? [];
    if (around === undefined || up === undefined) return;
    event.preventDefault();
    turn({ inclination: direction.inclination - up, azimuth: direction.azimuth + around }, false);
  };

  const angles = `${Math.round(direction.inclination)}° from the vertical, azimuth ${Math.round(direction.azimuth)}°`;
  return svg`<g class=${kind}>
    <path class="dropped" d=${camera.path([0, 0, 0], [tip[0], tip[1], 0], tip)}></path>
    <path class="shaft" d=${camera.path([0, 0, 0], tip)}></path>
    <circle cx=${x} cy=${y} r="5.5"></circle>
    <text x=${x} y=${y > origin[1] - 20 ? y + 27 : y - 18} text-anchor="middle">${label}</text>
    <circle class="handle" cx=${x} cy=${y} r="14" tabindex="0" role="slider" aria-label="${name}: drag, or use the arrow keys"
      aria-valuemin="0" aria-valuemax=${mostInclination} aria-valuenow=${Math.round(direction.inclination)}
      aria-valuetext=${angles} @pointerdown=${drag} @touchstart=${NO_SCROLLING} @keydown=${press}></circle>
  </g>`;
}
