// The blue sky beside a low Sun, seen through two polarizing lenses.

import type { Point, Size } from "../charts/layout";
import type { Mark } from "../charts/marks";
import type { Trace } from "../figure/session";
import { interpolate } from "../model/numbers";
import { type Colour, cssOf } from "../panels/disc/colours";
import { passed } from "../panels/disc/face";
import { RADIANS } from "../panels/projection";
import { bar, INK, type Picture, ring, type Scene, toward, type Words } from "../pictures/picture";
import { SKY_ANGLES } from "./stops";

const BLUE: Colour = [120, 184, 250];
const [NIGHT, SUN] = ["#0e2038", "#ffe27a"];
const LENSES = [
  { angle: 20, name: "Near the Sun" },
  { angle: 78, name: "Far from it" },
];
/** The angles from the Sun at the picture's two ends. */
const [FROM, TO] = [-8, 98];
const FOOT = 42;

/** The polarization at an angle from the Sun. It is upright, since the Sun is to one side. */
function degreeAt({ solution }: Trace, angle: number): number {
  const degrees = solution.rays.map(({ i: [i = 1], q: [q = 0] }) => q / i);
  return interpolate(SKY_ANGLES, degrees, angle) ?? 0;
}

/** The share of the light that gets through a lens which is tilted from upright. */
function through(degree: number, tilt: number): number {
  return passed([1, degree, 0, 0], { mu: 0, angle: 90 }, tilt, 1) / 2;
}

function sceneOf(trace: Trace, tilt: number, { width, height }: Size): Scene {
  const [ground, perDegree] = [height - FOOT, width / (TO - FROM)];
  const at = (angle: number, share: number): Point => [(angle - FROM) * perDegree, share * ground];
  const radius = Math.min(14 * perDegree, 0.3 * ground);
  const dashes = SKY_ANGLES.slice(1).flatMap((angle) =>
    [0.09, 0.91].map((share) => bar(at(angle, share), 0.12 * ground * degreeAt(trace, angle), Math.PI / 2)),
  );
  const lenses = LENSES.map(({ angle, name }): { marks: Mark[]; words: Words[] } => {
    const [centre, share] = [at(angle, 0.5), through(degreeAt(trace, angle), tilt)];
    const lines = [-0.6, -0.3, 0, 0.3, 0.6].map((aside) =>
      bar(
        toward(centre, aside * radius, tilt * RADIANS),
        2 * radius * Math.sqrt(1 - aside ** 2),
        (tilt + 90) * RADIANS,
      ),
    );
    // A screen's light goes with about the square of a colour's numbers.
    const seen = BLUE.map((part) => part * Math.sqrt(share)) as Colour;
    return {
      marks: [
        { path: ring({ centre, radius }), colour: cssOf(seen) },
        { path: lines.join(""), colour: "#fff", width: 1, opacity: 0.5 },
        { path: ring({ centre, radius }), colour: NIGHT, width: 6 },
      ],
      words: [
        { at: [centre[0], ground + 17], text: name, anchor: "middle", size: 13 },
        {
          at: [centre[0], ground + 35],
          text: `${Math.round(100 * share)}% through`,
          anchor: "middle",
          size: 14,
          bold: true,
          colour: INK.strong,
        },
      ],
    };
  });
  return {
    marks: [
      { path: `M0 0H${width}V${ground}H0Z`, colour: cssOf(BLUE) },
      { path: ring({ centre: at(0, 0.5), radius: 5.5 * perDegree }), colour: "#fff", opacity: 0.4 },
      { path: ring({ centre: at(0, 0.5), radius: 3.5 * perDegree }), colour: SUN },
      { path: dashes.join(""), colour: NIGHT, width: 2.2, round: true },
      ...lenses.flatMap(({ marks }) => marks),
    ],
    words: lenses.flatMap(({ words }) => words),
  };
}

export function sunglasses(trace: Trace, tilt: number): Picture {
  const shares = LENSES.map(
    ({ angle, name }) => `${name}, ${Math.round(100 * through(degreeAt(trace, angle), tilt))}% gets through.`,
  );
  return {
    title: "The sky",
    subtitle: "Through two lenses.",
    description: `Blue sky beside a low Sun, through two polarizing lenses that are tilted by ${tilt}°. ${shares.join(" ")}`,
    scene: (size) => sceneOf(trace, tilt, size),
    table: () => ({
      head: ["From the Sun (°)", "Polarized (%)"],
      rows: SKY_ANGLES.map((angle) => [angle, 100 * degreeAt(trace, angle)]),
    }),
  };
}
