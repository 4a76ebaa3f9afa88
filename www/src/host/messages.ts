// What an iframe's figure and resize.js tell each other. The two may be of different releases.

import type { Theme } from "./theme";

export type FromFrame = { type: "stokeslab:height"; height: number } | { type: "stokeslab:key"; key: string };

export type FromHost = { type: "stokeslab:measure" } | { type: "stokeslab:theme"; theme: Theme };

/** The keys that run a slide show, with the `keyCode` that most shows still go by. */
export const SHOW_KEYS: ReadonlyMap<string, number> = new Map([
  ["PageUp", 33],
  ["PageDown", 34],
  ["ArrowLeft", 37],
  ["ArrowUp", 38],
  ["ArrowRight", 39],
  ["ArrowDown", 40],
  [" ", 32],
  ["Escape", 27],
  ["b", 66],
  [".", 190],
]);
