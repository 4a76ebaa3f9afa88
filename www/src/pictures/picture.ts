// What a picture shows, apart from how it is drawn. Unlike a plot it has no axes, and keeps its proportions.

import type { Point, Size } from "../charts/layout";
import type { Mark } from "../charts/marks";

/** The theme's colours, for marks and words. An exported picture has those of the light theme. */
export const INK = {
  strong: "var(--ink)",
  muted: "var(--muted)",
  rule: "var(--rule)",
  accent: "var(--accent)",
  field: "var(--field)",
  light: "var(--good)",
};

export interface Words {
  at: Point;
  text: string;
  /** Left out: muted. */
  colour?: string;
  anchor?: "middle" | "end";
  bold?: boolean;
  /** In pixels. Left out: that of an axis's label. */
  size?: number;
}

export interface Circle {
  centre: Point;
  radius: number;
}

export interface Drawing {
  marks: Mark[];
  words: Words[];
}

/** Something to drag, or to move with the arrow keys. It is for the screen only. */
export interface Grip {
  at: Point;
  name: string;
  /** An angle in degrees, and what it means in words. */
  value: number;
  valueText: string;
  drag(to: Point, dragging: boolean): void;
  /** Each of the two is −1, 0 or 1. */
  nudge(right: number, up: number): void;
}

/** A picture at one size. */
export interface Scene extends Drawing {
  /** A square of pixels beneath the marks, cut to a circle. */
  globe?: Circle & { pixels: ImageData };
  /** What moves over the marks, at a time in seconds. */
  moving?(seconds: number): Mark[];
  grips?: Grip[];
  /** Takes a click or a tap. */
  pick?(at: Point): void;
}

/** The numbers behind a picture. The first two columns are a place in it. */
export interface Table {
  head: string[];
  rows: number[][];
}

export interface Picture {
  title: string;
  subtitle: string;
  /** What to do with it on a screen. */
  hint?: string;
  /** What it shows now, for those who cannot see it. */
  description: string;
  /** A sentence beneath it, on how to read it. */
  caption?: string;
  /** Set while it no longer answers the present settings. */
  dimmed?: boolean;
  scene(size: Size): Scene;
  table(): Table;
}

export const BLANK: Drawing = { marks: [], words: [] };

export function together(...drawings: Drawing[]): Drawing {
  return { marks: drawings.flatMap(({ marks }) => marks), words: drawings.flatMap(({ words }) => words) };
}

/** An SVG path through these points. */
export function polyline(points: Point[]): string {
  return points.map(([x, y], index) => `${index ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

export function ring({ centre: [x, y], radius }: Circle): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
}

/** The point at a distance from another, in a direction that counts anticlockwise from the right, in radians. */
export function toward([x, y]: Point, distance: number, angle: number): Point {
  return [x + distance * Math.cos(angle), y - distance * Math.sin(angle)];
}

/** A stroke that is centred on a point. */
export function bar(centre: Point, length: number, angle: number): string {
  return polyline([toward(centre, -length / 2, angle), toward(centre, length / 2, angle)]);
}

export function arrowhead(tip: Point, angle: number, length = 8): string {
  return polyline([toward(tip, -length, angle + 0.45), tip, toward(tip, -length, angle - 0.45)]);
}
