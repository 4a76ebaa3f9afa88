// A sketch's camera: directions in space to points on the page, and back.

import type { Point } from "../charts/layout";

export type Vector = [number, number, number];

/** Angles in degrees. */
export interface Direction {
  inclination: number;
  azimuth: number;
}

export const RADIANS = Math.PI / 180;

/** The unit vector along a direction, and the two across it: e_χ (along the limb) and −e_θ. */
export function frameOf({ inclination, azimuth }: Direction): Record<"along" | "right" | "up", Vector> {
  const [sin, cos] = [Math.sin(inclination * RADIANS), Math.cos(inclination * RADIANS)];
  const [x, y] = [Math.cos(azimuth * RADIANS), Math.sin(azimuth * RADIANS)];
  return { along: [sin * x, sin * y, cos], right: [-y, x, 0], up: [-cos * x, -cos * y, sin] };
}

/** The sum of vectors, each with its weight. */
export function combine(...terms: [number, Vector][]): Vector {
  const part = (axis: 0 | 1 | 2): number => terms.reduce((sum, [weight, vector]) => sum + weight * vector[axis], 0);
  return [part(0), part(1), part(2)];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** `vector` turned right-handedly about a unit `axis`, by an angle in radians. */
export function turned(vector: Vector, axis: Vector, angle: number): Vector {
  const [[x, y, z], [a, b, c], cos] = [vector, axis, Math.cos(angle)];
  const across: Vector = [b * z - c * y, c * x - a * z, a * y - b * x];
  return combine([cos, vector], [Math.sin(angle), across], [(1 - cos) * dot(axis, vector), axis]);
}

export function directionOf([x, y, z]: Vector): Direction {
  return { inclination: Math.atan2(Math.hypot(x, y), z) / RADIANS, azimuth: Math.atan2(y, x) / RADIANS };
}

export class Camera {
  /** Where the origin of space appears. */
  readonly origin: Point;
  private readonly frame: ReturnType<typeof frameOf>;

  constructor(from: Direction, origin: Point) {
    this.origin = origin;
    this.frame = frameOf(from);
  }

  project(vector: Vector): Point {
    return [this.origin[0] + dot(vector, this.frame.right), this.origin[1] - dot(vector, this.frame.up)];
  }

  /** An SVG path through these places. */
  path(...places: Vector[]): string {
    return `M${places.map((place) => this.project(place).join(" ")).join("L")}`;
  }

  faces(direction: Direction): boolean {
    return dot(frameOf(direction).along, this.frame.along) >= 0;
  }

  /** The direction, on the near or far side of the unit sphere, that appears at an offset or nearest to it. */
  unproject([x, y]: Point, near: boolean): Direction {
    const { right, up, along } = this.frame;
    const shrink = 1 / Math.max(Math.hypot(x, y), 1);
    const toward = Math.sqrt(Math.max(1 - x * x - y * y, 0)) * (near ? 1 : -1);
    return directionOf(combine([x * shrink, right], [-y * shrink, up], [toward, along]));
  }
}

export function inclinationOf(mu: number): number {
  return Math.acos(mu) / RADIANS;
}

export function muOf(inclination: number): number {
  return Math.cos(inclination * RADIANS);
}
