// The colours of the disc. Intensity is lightness alone, and V is blue or orange, which the colour-blind tell apart.

export type Colour = [red: number, green: number, blue: number];

/** From dark to bright, evenly spaced. */
const GOLD: Colour[] = [
  [20, 8, 2],
  [122, 56, 8],
  [208, 122, 18],
  [250, 190, 58],
  [255, 240, 170],
];
/** For a disc with tints, on which gold would pass for one of them. */
const GREY: Colour[] = [
  [12, 12, 12],
  [92, 91, 89],
  [155, 153, 149],
  [205, 203, 198],
  [246, 244, 238],
];
/** What white becomes under the strongest tints. */
const POSITIVE: Colour = [60, 150, 255];
const NEGATIVE: Colour = [255, 125, 30];

/**
 * `brightness` runs from 0 to 1. `tint` runs from −1 to 1, and is left out on a disc that has none.
 * It shows by a root, so that a weak one is seen too.
 */
export function colourOf(brightness: number, tint?: number): Colour {
  const ramp = tint === undefined ? GOLD : GREY;
  const place = Math.min(Math.max(brightness, 0), 0.9999) * (ramp.length - 1);
  const [below, above] = [ramp[Math.floor(place)] as Colour, ramp[Math.floor(place) + 1] as Colour];
  const [filter, strength] = [(tint ?? 0) > 0 ? POSITIVE : NEGATIVE, Math.min(Math.abs(tint ?? 0), 1) ** 0.6];
  const channel = (index: 0 | 1 | 2): number =>
    (below[index] + (place % 1) * (above[index] - below[index])) * (1 - strength * (1 - filter[index] / 255));
  return [channel(0), channel(1), channel(2)];
}

export function cssOf(colour: Colour): string {
  return `rgb(${colour.map(Math.round).join()})`;
}

/** For marks on the disc, which is bright in either theme. */
export const ON_DISC = { dark: "#10141a", pale: "#fff" };
