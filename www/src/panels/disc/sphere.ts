// The geometry of the disc: its places, and the dipole that has the figure's field at the marked one.
// On the sky x is rightward, y upward and z toward the observer.

import type { ProblemInput } from "../../generated/types";
import { withValue } from "../../model/edit";
import { FIELD_NODES, type Figure } from "../../model/figure";
import { clamp, round } from "../../model/numbers";
import { getPath } from "../../model/paths";
import { effective, numberAt, strengthKey } from "../../model/values";
import { combine, directionOf, dot, frameOf, inclinationOf, RADIANS, type Vector } from "../projection";

/** The outermost place, at 99.9% of the radius. */
export const LIMB_MU = 0.05;

export interface Place {
  mu: number;
  /** In degrees anticlockwise from the top. */
  angle: number;
}

export interface Dipole {
  /** The unit vector to the pole where the field comes out. */
  axis: Vector;
  /** The strength there, in the unit of the problem's. */
  polar: number;
}

/** An angle in degrees, from −180 to 180 and to one decimal. */
function tidy(angle: number): number {
  return Number((angle - 360 * Math.round(angle / 360)).toFixed(1)) + 0;
}

/** The place that is seen at x and y, in radii, or the nearest on the limb. */
export function placeAt(x: number, y: number): Place {
  return { mu: Math.max(Math.sqrt(Math.max(1 - x * x - y * y, 0)), LIMB_MU), angle: Math.atan2(-x, y) / RADIANS };
}

/** The vertical of a place, whose x and y are also where it is seen. */
export function verticalAt({ mu, angle }: Place): Vector {
  return frameOf({ inclination: inclinationOf(mu), azimuth: angle + 90 }).along;
}

/** Where the figure's first line of sight falls. */
export function markOf({ view }: Figure, problem: ProblemInput): Place {
  return { mu: clamp(numberAt(problem, "output.rays.0.mu"), 0, 1), angle: tidy(view.place ?? 0) };
}

/** Three directions, each on the sky and on the medium's axes: along the limb, outward, and toward the observer. */
function axesAt({ mu, angle }: Place, rayAzimuth: number): [sky: Vector, local: Vector][] {
  const { right, up, along } = frameOf({ inclination: inclinationOf(mu), azimuth: rayAzimuth });
  const [cos, sin] = [Math.cos(angle * RADIANS), Math.sin(angle * RADIANS)];
  return [
    [[cos, sin, 0], right],
    [[-sin, cos, 0], up],
    [[0, 0, 1], along],
  ];
}

/** A dipole's field at a place, over that at its pole, on the axes of a medium that is seen from this azimuth. */
export function fieldAt(axis: Vector, place: Place, rayAzimuth: number): Vector {
  const vertical = verticalAt(place);
  const field = combine([1.5 * dot(axis, vertical), vertical], [-0.5, axis]);
  return combine(...axesAt(place, rayAzimuth).map(([sky, local]): [number, Vector] => [dot(field, sky), local]));
}

/** The strength at a dipole's pole, over that where its field has this inclination. */
function polarRatio(inclination: number): number {
  return Math.hypot(2 * Math.sin(inclination * RADIANS), Math.cos(inclination * RADIANS));
}

/** Undefined unless the field has one strength and one direction. A polarized lower level allows only a vertical one. */
export function dipoleOf(figure: Figure, problem: ProblemInput): Dipole | undefined {
  const strength = numberAt(problem, strengthKey(problem));
  if (!(strength > 0) || effective(problem, "medium.field.turbulent") || getPath(problem, FIELD_NODES))
    return undefined;
  if (effective(problem, "scattering.lowerLevel") !== "unpolarized") return undefined;
  const mark = markOf(figure, problem);
  const inclination = numberAt(problem, "medium.field.inclination");
  const { along } = frameOf({ inclination, azimuth: numberAt(problem, "medium.field.azimuth") });
  const axes = axesAt(mark, numberAt(problem, "output.rays.0.azimuth"));
  const field = combine(...axes.map(([sky, local]): [number, Vector] => [dot(along, local), sky]));
  const [vertical, ratio] = [verticalAt(mark), polarRatio(inclination)];
  // Rounded, so that a mark that moves asks for the same solves.
  return {
    axis: combine([(3 * dot(field, vertical)) / ratio, vertical], [-2 / ratio, field]),
    polar: round(strength * ratio, 3),
  };
}

/** The figure with its line of sight at a place, and with the field that a dipole has there. */
export function movedTo(figure: Figure, { mu, angle }: Place, dipole: Dipole | undefined): Figure {
  const mark = { mu: Number(mu.toFixed(3)), angle: tidy(angle) };
  let problem = withValue(figure.problem, "output.rays.0.mu", mark.mu);
  if (dipole) {
    const direction = directionOf(fieldAt(dipole.axis, mark, numberAt(problem, "output.rays.0.azimuth")));
    const inclination = tidy(direction.inclination);
    problem = withValue(problem, "medium.field.inclination", Math.abs(inclination));
    problem = withValue(problem, "medium.field.azimuth", tidy(direction.azimuth));
    problem = withValue(problem, strengthKey(problem), round(dipole.polar / polarRatio(inclination), 4));
  }
  return { ...figure, problem, view: { ...figure.view, place: mark.angle || undefined } };
}

/** The figure with a dipole of this axis, which has a strength at the mark that is close to the present one. */
export function withAxis(figure: Figure, axis: Vector, strength: number): Figure {
  const mark = markOf(figure, figure.problem);
  return movedTo(figure, mark, { axis, polar: round(strength / Math.hypot(...fieldAt(axis, mark, 0)), 2) });
}
