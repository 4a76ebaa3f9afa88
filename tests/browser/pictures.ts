// Reading a picture in a page: its numbers, its ticks as they are drawn, and its pixels.

import type { Locator } from "@playwright/test";

export interface Tick {
  /** In radii from the centre, rightward and upward. */
  x: number;
  y: number;
  mu: number;
  i: number;
  /** In per cent. */
  linear: number;
  /** In degrees anticlockwise from the limb. */
  turn: number;
  v: number;
}

export function rowsOf(picture: Locator): Promise<number[][]> {
  return picture.evaluate((element) => Reflect.get(element, "picture").table().rows);
}

export async function ticksOf(disc: Locator): Promise<Tick[]> {
  return (await rowsOf(disc)).map(([x, y, mu, i, linear, turn, v]) => ({ x, y, mu, i, linear, turn, v }));
}

/** The outermost ring. */
export function edgeOf(ticks: Tick[]): Tick[] {
  return ticks.filter(({ mu }) => mu === ticks.at(-1)?.mu);
}

/** The dark ticks on the screen: where each is in radii, its length in radii, and its angle from level in degrees. */
export function strokesOf(disc: Locator): Promise<Record<"x" | "y" | "length" | "angle", number>[]> {
  return disc.evaluate((element) => {
    const { centre, radius } = Reflect.get(element, "scene").globe;
    const path = element.querySelector('path[stroke="#10141a"][stroke-linecap=round]')?.getAttribute("d") ?? "";
    return [...path.matchAll(/M(\S+) (\S+)L(\S+) ([^M]+)/g)].map((match) => {
      const [left, top, right, bottom] = match.slice(1).map(Number);
      return {
        x: ((left + right) / 2 - centre[0]) / radius,
        y: (centre[1] - (top + bottom) / 2) / radius,
        length: Math.hypot(right - left, bottom - top) / radius,
        angle: (Math.atan2(top - bottom, right - left) * 180) / Math.PI,
      };
    });
  });
}

/** The red, green and blue of the disc at a place in radii. */
export function colourAt(disc: Locator, x: number, y: number): Promise<number[]> {
  return disc.locator("canvas").evaluate(
    (canvas: HTMLCanvasElement, [x, y]) => {
      const [across, down] = [1 + x, 1 - y].map((at) => Math.floor((at * canvas.width) / 2));
      return [...(canvas.getContext("2d")?.getImageData(across, down, 1, 1).data.slice(0, 3) ?? [])];
    },
    [x, y],
  );
}

export async function lightnessAt(disc: Locator, x: number, y: number): Promise<number> {
  const [red, green, blue] = await colourAt(disc, x, y);
  return 0.21 * red + 0.72 * green + 0.07 * blue;
}

/** The angle between two undirected lines, in degrees. */
export function between(one: number, other: number): number {
  return Math.abs(one - other - 180 * Math.round((one - other) / 180));
}
