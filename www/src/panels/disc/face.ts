// The face of the disc: its shades, its ticks, a dipole's pole and equator, and the rim of a filter.

import type { Point } from "../../charts/layout";
import type { Mark } from "../../charts/marks";
import { round } from "../../model/numbers";
import { bar, type Circle, type Drawing, INK, polyline, ring, type Scene, toward } from "../../pictures/picture";
import { combine, directionOf, frameOf, RADIANS, type Vector } from "../projection";
import { type Colour, colourOf, ON_DISC } from "./colours";
import { circularOf, type Light, linearOf, type Stokes } from "./interpolation";
import type { Sun } from "./light";
import { type Dipole, type Place, verticalAt } from "./sphere";

/** The colours are found on rings that are evenly spaced in the angle from the centre, and blended between them. */
const [RINGS, SECTORS] = [18, 48];
const PIXELS = 256;
/** Polarization below this share of I is rounding. */
const NOTHING = 1e-6;
/** A filter's contrast is raised until the most polarized light changes by this share. */
const CONTRAST = 0.75;

/** The radius of each ring of ticks, and their number. They crowd toward the limb, where the polarization is. */
const TICK_RINGS: [radius: number, count: number][] = [
  [0, 1],
  [0.2, 6],
  [0.39, 12],
  [0.57, 18],
  [0.73, 24],
  [0.86, 28],
  [0.96, 28],
];
export const TICK_PLACES: Place[] = TICK_RINGS.flatMap(([radius, count]) =>
  Array.from({ length: count }, (_, index) => ({ mu: Math.sqrt(1 - radius ** 2), angle: (360 * index) / count })),
);

export function pointOf({ centre: [x, y], radius }: Circle, [right, up]: Vector): Point {
  return [x + radius * right, y - radius * up];
}

export function hasTicks({ linear }: Sun): boolean {
  return linear > NOTHING;
}

export function hasTint({ circular }: Sun): boolean {
  return circular > NOTHING;
}

/** The scale is the same at every wavelength, and with a field as without. */
export function tickLength(degree: number, { linear }: Sun, radius: number): number {
  return degree > NOTHING ? 0.24 * radius * Math.min(degree / linear, 1) : 0;
}

/** How many times a filter's contrast is raised. */
export function gainOf(sun: Sun): number {
  return hasTicks(sun) ? Math.max(round(CONTRAST / sun.linear, 1), 1) : 1;
}

/** What a filter passes, over what it would of unpolarized light: Malus's law, with the contrast raised. */
export function passed(stokes: Stokes, { angle }: Place, filter: number, gain: number): number {
  const { degree, turn } = linearOf(stokes);
  return Math.max(1 + gain * degree * Math.cos(2 * ((filter + 90 - angle) * RADIANS - turn)), 0);
}

/** For each pixel: its ring and its sector, with their fractions. */
let mesh: Float32Array | undefined;

function meshOf(): Float32Array {
  const places = new Float32Array(2 * PIXELS ** 2);
  for (let pixel = 0; pixel < PIXELS ** 2; pixel++) {
    const [x, y] = [(2 * (pixel % PIXELS) + 1) / PIXELS - 1, 1 - (2 * Math.floor(pixel / PIXELS) + 1) / PIXELS];
    places[2 * pixel] = (Math.asin(Math.min(Math.hypot(x, y), 0.9999)) / (Math.PI / 2)) * RINGS;
    places[2 * pixel + 1] = ((Math.atan2(-x, y) / (2 * Math.PI) + 1) % 1) * SECTORS;
  }
  return places;
}

/** The colours are by ring and then sector, with the first sector again at the end. */
function blended(colours: Colour[]): ImageData {
  mesh ??= meshOf();
  const [image, nodes] = [new ImageData(PIXELS, PIXELS), Float32Array.from(colours.flat())];
  const { data } = image;
  for (let pixel = 0; pixel < PIXELS ** 2; pixel++) {
    const out = mesh[2 * pixel] as number;
    const around = mesh[2 * pixel + 1] as number;
    const outward = out - Math.floor(out);
    const onward = around - Math.floor(around);
    const corner = 3 * (Math.floor(out) * (SECTORS + 1) + Math.floor(around));
    for (let channel = 0; channel < 3; channel++) {
      const inner = corner + channel;
      const outer = inner + 3 * (SECTORS + 1);
      data[4 * pixel + channel] =
        (1 - outward) * ((1 - onward) * (nodes[inner] as number) + onward * (nodes[inner + 3] as number)) +
        outward * ((1 - onward) * (nodes[outer] as number) + onward * (nodes[outer + 3] as number));
    }
    data[4 * pixel + 3] = 255;
  }
  return image;
}

/** Each wavelength has an exposure of its own, which makes the brightest place white. A blazing rim is left out of that. */
export function globeOf(sun: Sun, circle: Circle, filter?: number): Scene["globe"] {
  const places = Array.from({ length: (RINGS + 1) * (SECTORS + 1) }, (_, index) => ({
    mu: Math.cos((Math.floor(index / (SECTORS + 1)) / RINGS) * (Math.PI / 2)),
    angle: (360 * (index % (SECTORS + 1))) / SECTORS,
  }));
  const samples = places.map((place) => ({ place, stokes: sun.light(place) }));
  // Behind a filter the exposure leaves room for the places that it favours.
  const inner = samples.filter(({ place }) => place.mu > 0.3).map(({ stokes: [i] }) => i);
  const white = Math.max(...inner) * (filter === undefined ? 1 : 1.2) || 1;
  const gain = gainOf(sun);
  const colours = samples.map(({ place, stokes }) =>
    colourOf(
      (stokes[0] / white) * (filter === undefined ? 1 : passed(stokes, place, filter, gain)),
      hasTint(sun) ? circularOf(stokes) / sun.circular : undefined,
    ),
  );
  return { ...circle, pixels: blended(colours) };
}

/** The pale ticks beneath the dark ones are those of the same Sun with no field. */
export function ticksOf(sun: Sun, circle: Circle): Mark[] {
  const pathOf = (of: Light): string =>
    TICK_PLACES.map((place) => {
      const { degree, turn } = linearOf(of(place));
      const length = tickLength(degree, sun, circle.radius);
      return length > 1 ? bar(pointOf(circle, verticalAt(place)), length, place.angle * RADIANS + turn) : "";
    }).join("");
  const [path, width] = [pathOf(sun.light), Math.max(circle.radius / 85, 1.6)];
  return [
    { path: sun.bare ? pathOf(sun.bare) : "", colour: ON_DISC.pale, width, round: true, opacity: 0.85 },
    { path, colour: ON_DISC.pale, width: width + 1.4, round: true, opacity: 0.5 },
    { path, colour: ON_DISC.dark, width, round: true },
  ];
}

/** The magnetic equator, and the pole that is in sight. */
export function dipoleMarks({ axis }: Dipole, circle: Circle): Drawing {
  const { right, up } = frameOf(directionOf(axis));
  const equator = Array.from({ length: 37 }, (_, step) =>
    pointOf(circle, combine([Math.cos((step * Math.PI) / 36), right], [Math.sin((step * Math.PI) / 36), up])),
  );
  const [x, y] = pointOf(circle, combine([axis[2] < 0 ? -0.98 : 0.98, axis]));
  return {
    marks: [
      { path: polyline(equator), colour: ON_DISC.dark, width: 1, dash: [3, 4], opacity: 0.55 },
      { path: ring({ centre: [x, y], radius: 9 }), colour: ON_DISC.dark, opacity: 0.75 },
    ],
    words: [{ at: [x, y + 4.3], text: axis[2] < 0 ? "S" : "N", colour: ON_DISC.pale, anchor: "middle", bold: true }],
  };
}

/** The room around the disc for a filter's rim and its knob. */
export const RIM = 18;

export function knobOf({ centre, radius }: Circle, filter: number): Point {
  return toward(centre, radius + RIM / 2, (filter + 90) * RADIANS);
}

/** The lines on a filter run along the vibration that it lets through. */
export function filterMarks(circle: Circle, filter: number): Mark[] {
  const { centre, radius } = circle;
  const lines = Array.from({ length: 15 }, (_, index) => {
    const aside = (index - 7) / 8;
    const middle = toward(centre, aside * radius, filter * RADIANS);
    return bar(middle, 2 * radius * Math.sqrt(1 - aside ** 2), (filter + 90) * RADIANS);
  });
  return [
    { path: lines.join(""), colour: ON_DISC.dark, width: 1, opacity: 0.16 },
    { path: ring({ centre, radius: radius + RIM / 2 }), colour: INK.accent, width: 2.5 },
    { path: ring({ centre: knobOf(circle, filter), radius: 7.5 }), colour: INK.accent },
  ];
}
