// The atom as a classical dipole that precesses as it fades, beside the ellipse of the light that the whole medium
// sends out. Both are as the observer sees them, with the limb level.

import type { Point, Size } from "../charts/layout";
import type { Mark } from "../charts/marks";
import type { Trace } from "../figure/session";
import type { Figure } from "../model/figure";
import { formatNumber } from "../model/numbers";
import { effective, isMultiplet, numberAt, strengthKey } from "../model/values";
import { picture } from "../pictures/element";
import {
  arrowhead,
  bar,
  type Circle,
  type Drawing,
  INK,
  type Picture,
  polyline,
  ring,
  type Scene,
  together,
  toward,
} from "../pictures/picture";
import { absentPanel, describeOffset, type Panel } from "./panel";
import { combine, dot, frameOf, inclinationOf, RADIANS, turned, type Vector } from "./projection";
import { type Ellipse, ellipseOf } from "./signals";

/** A real dipole swings millions of times in its life. This one swings so often, or more where it turns fast. */
const SWINGS_PER_LIFETIME = 3;
const LIFETIMES = 6;
const MOST_SWINGS = 60;
const POINTS_PER_SWING = 32;
const SWINGS_PER_SECOND = 1.5;

/** Rightward and upward on the sky, with 1 for the first swing. */
type Swing = [right: number, up: number];

interface Rosette {
  /** The angle through which the dipole turns in a lifetime, in radians. */
  angle: number;
  /** The axis of that: rightward, upward and toward the observer. */
  axis: Vector;
  swings: number;
  /** In lifetimes. */
  duration: number;
  path: Swing[];
}

/** Light from below sets the dipole swinging along the limb. In a tangled field, this atom's points at the observer. */
function rosetteOf({ problem, solution, ray }: Trace): Rosette {
  const { precession = [0, 0, 0] } = solution;
  const { right, up, along } = frameOf({ inclination: inclinationOf(ray.mu), azimuth: ray.azimuth });
  const angle = Math.hypot(...precession);
  const seen: Vector = [dot(precession, right), dot(precession, up), dot(precession, along)];
  const axis: Vector =
    angle > 0 && !effective(problem, "medium.field.turbulent") ? combine([1 / angle, seen]) : [0, 0, 1];
  const rate = Math.max(SWINGS_PER_LIFETIME, 1.3 * angle);
  const swings = Math.min(Math.round(rate * LIFETIMES), MOST_SWINGS);
  const path = Array.from({ length: swings * POINTS_PER_SWING + 1 }, (_, point): Swing => {
    const time = point / POINTS_PER_SWING / rate;
    const [x, y] = turned([1, 0, 0], axis, angle * time);
    // The intensity fades in a lifetime, and so the amplitude in two.
    const amplitude = Math.exp(-time / 2) * Math.cos(2 * Math.PI * rate * time);
    return [amplitude * x, amplitude * y];
  });
  return { angle, axis, swings, duration: swings / rate, path };
}

function isPolarized(ellipse: Ellipse | undefined): ellipse is Ellipse {
  return ellipse !== undefined && ellipse.percent > 1e-6;
}

function onPage({ centre: [x, y], radius }: Circle, [right, up]: Swing): Point {
  return [x + radius * right, y - radius * up];
}

/** The tip of the electric vector. */
function tipOf({ turn, roundness }: Ellipse, circle: Circle, phase: number): Point {
  const [x, y] = turned(
    [Math.cos(roundness) * Math.cos(phase), -Math.sin(roundness) * Math.sin(phase), 0],
    [0, 0, 1],
    turn,
  );
  return onPage(circle, [x, y]);
}

function dial({ centre: [x, y], radius }: Circle, title: string, lines: string[]): Drawing {
  const rim = radius + 6;
  return {
    marks: [
      { path: ring({ centre: [x, y], radius: rim }), colour: INK.rule, width: 0.75 },
      { path: bar([x, y], 2 * rim, 0), colour: INK.rule, width: 0.75, dash: [2, 4] },
    ],
    words: [
      { at: [x, y - rim - 8], text: title, anchor: "middle", colour: INK.strong, bold: true },
      ...lines.map((text, row) => ({ at: [x, y + rim + 17 + 15 * row] as Point, text, anchor: "middle" as const })),
    ],
  };
}

/** The axis of the precession, as an arrow. Its dot is full where it comes toward the observer. */
function axisMarks({ axis: [right, up, near] }: Rosette, circle: Circle): Mark[] {
  const tip = onPage(circle, [right, up]);
  const head = Math.hypot(right, up) > 0.2 ? arrowhead(tip, Math.atan2(up, right)) : "";
  const tail = near < 0 ? bar(tip, 12, Math.PI / 4) + bar(tip, 12, -Math.PI / 4) : ring({ centre: tip, radius: 1.5 });
  const path = head ? polyline([circle.centre, tip]) + head : ring({ centre: tip, radius: 6.5 }) + tail;
  return [{ path, colour: INK.field, width: 2, round: true }];
}

function ellipseMarks(ellipse: Ellipse, circle: Circle): Mark[] {
  const outline = Array.from({ length: 65 }, (_, step) => tipOf(ellipse, circle, (step * Math.PI) / 32));
  const { turn, roundness } = ellipse;
  const heads = [0, Math.PI].map((half) =>
    Math.abs(roundness) < 0.05
      ? arrowhead(toward(circle.centre, circle.radius, turn + half), turn + half, 10)
      : arrowhead(tipOf(ellipse, circle, Math.PI / 2 + half), turn + Math.PI + half, 10),
  );
  return [{ path: polyline(outline) + heads.join(""), colour: INK.light, width: 2.5, round: true }];
}

function turnWords({ angle }: Rosette): string[] {
  return angle > 0 ? [`turns by ${formatNumber(angle / RADIANS, 2)}°`, "in its lifetime"] : ["does not turn"];
}

function axisWords({ problem }: Trace, { angle }: Rosette): string {
  if (angle === 0)
    return numberAt(problem, strengthKey(problem)) > 0 ? "This problem has no Hanle effect, so no turn is drawn." : "";
  return effective(problem, "medium.field.turbulent")
    ? "This atom's field points at you; its neighbours' point every way."
    : "It turns about the orange axis, that of the field.";
}

function lightWords(ellipse: Ellipse | undefined, limb: string): string[] {
  if (!isPolarized(ellipse)) return [ellipse ? "unpolarized" : "not solved this far out"];
  const [degrees, sense] = [Math.round(ellipse.turn / RADIANS), ellipse.roundness > 0 ? "clockwise" : "anticlockwise"];
  const direction = degrees === 0 ? `along the ${limb}` : `${formatNumber(degrees)}° from the ${limb}`;
  return [
    `${formatNumber(ellipse.percent, 2)}% polarized`,
    Math.abs(ellipse.roundness) > Math.PI / 8 ? sense : direction,
  ];
}

function sceneOf(rosette: Rosette, ellipse: Ellipse | undefined, verdict: string[], { width, height }: Size): Scene {
  const radius = Math.max(Math.min(width / 4 - 12, height / 2 - 38), 10);
  const apart = Math.min(width / 4, 1.3 * radius + 12);
  const [atom, light] = [-apart, apart].map(
    (aside): Circle => ({ centre: [width / 2 + aside, height / 2 - 7], radius }),
  ) as [Circle, Circle];
  const path = rosette.path.map((swing) => onPage(atom, swing));
  const marks: Mark[] = [
    { path: polyline(path), colour: INK.accent, width: 1, opacity: 0.75 },
    ...(rosette.angle > 0 ? axisMarks(rosette, atom) : []),
    ...(isPolarized(ellipse) ? ellipseMarks(ellipse, light) : []),
  ];
  const dotAt = ([x, y]: Point, colour: string): Mark => ({ path: `M${x} ${y}h.01`, colour, width: 11, round: true });
  return {
    ...together(dial(atom, "One atom", turnWords(rosette)), dial(light, "All the light", verdict), {
      marks,
      words: [],
    }),
    moving(seconds) {
      const swings = seconds * SWINGS_PER_SECOND;
      const point = Math.floor((swings % rosette.swings) * POINTS_PER_SWING);
      return [
        {
          path: polyline(path.slice(Math.max(point - 2 * POINTS_PER_SWING, 0), point + 1)),
          colour: INK.accent,
          width: 2.5,
        },
        dotAt(path[point] ?? atom.centre, INK.strong),
        ...(isPolarized(ellipse) ? [dotAt(tipOf(ellipse, light, Math.PI * swings), INK.light)] : []),
      ];
    },
  };
}

/** `limb` is what the reader calls that. */
export function atomPicture(trace: Trace, figure: Figure, limb = "limb"): Picture {
  const [rosette, ellipse] = [rosetteOf(trace), ellipseOf(trace, figure)];
  const { path, duration } = rosette;
  const verdict = lightWords(ellipse, limb);
  return {
    title: "The atom",
    subtitle: `Its light at ${describeOffset(figure.view.at ?? 0, figure)}.`,
    description: `An atom's dipole swings and fades, and ${turnWords(rosette).join(" ")}. The light is ${verdict.join(", ")}.`,
    caption: `The dipole starts to swing along the limb, which is dashed. ${axisWords(trace, rosette)}`,
    dimmed: trace.dimmed,
    scene: (size) => sceneOf(rosette, ellipse, verdict, size),
    table: () => ({
      head: ["Along the limb", "Outward", "Time (lifetimes)"],
      rows: path
        .map((swing, point) => [...swing, (point * duration) / (path.length - 1)])
        .filter((_, point) => point % 4 === 0),
    }),
  };
}

export const atomPanel: Panel = {
  needs: () => ({ curves: "profiles" }),
  render(context) {
    const [trace] = context.traces;
    const why = trace && isMultiplet(trace.problem) ? "A multiplet has no single dipole." : "";
    return trace && !why ? picture(atomPicture(trace, context.figure)) : absentPanel(why).render(context);
  },
};
