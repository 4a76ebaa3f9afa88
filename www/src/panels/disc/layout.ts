// Where the disc and its blocks go: side by side where there is width, and otherwise one above the other.

import type { Box, Size } from "../../charts/layout";
import { type Circle, type Drawing, together } from "../../pictures/picture";
import { RIM } from "./face";
import type { Block } from "./keys";

const GAP = 14;
const ROW = 46;
const COLUMN = 130;
const TALLEST_BLOCK = 90;

export interface Layout {
  circle: Circle;
  /** Draws the groups of blocks. */
  place(groups: Block[][]): Drawing;
}

function drawn(groups: Block[][], boxOf: (group: number, index: number, count: number) => Box): Drawing {
  return together(
    ...groups.flatMap((blocks, group) => blocks.map((block, index) => block(boxOf(group, index, blocks.length)))),
  );
}

/** There is room for this many groups, each a column beside the disc or a row beneath it. */
export function layOutDisc({ width, height }: Size, count: number): Layout {
  const [beside, above] = [Math.min(width - count * (COLUMN + GAP), height), Math.min(width, height - count * ROW)];
  const side = Math.max(beside, above, 4 * RIM);
  const radius = side / 2 - RIM;
  if (beside > above) {
    const column = Math.min((width - side) / count - GAP, 1.5 * COLUMN);
    const margin = (width - side - count * (column + GAP)) / 2;
    const boxOf = (group: number, index: number, blocks: number): Box => {
      const step = Math.min((side - 2 * GAP) / blocks, TALLEST_BLOCK);
      const top = (height - step * blocks + GAP) / 2 + index * step;
      return { left: margin + side + GAP / 2 + group * (column + GAP), top, width: column, height: step - GAP };
    };
    return { circle: { centre: [margin + side / 2, height / 2], radius }, place: (groups) => drawn(groups, boxOf) };
  }
  const margin = (height - side - count * ROW) / 2;
  const boxOf = (group: number, index: number, blocks: number): Box => {
    const step = Math.min(width / blocks, 2 * COLUMN);
    const left = (width - step * blocks + GAP) / 2 + index * step;
    return { left, top: margin + side + group * ROW, width: step - GAP, height: ROW };
  };
  return { circle: { centre: [width / 2, margin + side / 2], radius }, place: (groups) => drawn(groups, boxOf) };
}
