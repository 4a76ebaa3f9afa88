// The disc: the whole Sun at the chosen wavelength, with a mark where the figure's line of sight falls.

import type { Point, Size } from "../../charts/layout";
import { firstProblem } from "../../model/edit";
import { type Figure, STOKES } from "../../model/figure";
import { withUnit } from "../../model/labels";
import { clamp, formatNumber } from "../../model/numbers";
import { setPath } from "../../model/paths";
import { effective, strengthKey } from "../../model/values";
import { picture } from "../../pictures/element";
import { BLANK, type Circle, type Grip, type Picture, ring, type Scene, together } from "../../pictures/picture";
import { type Context, describeOffset, type Panel } from "../panel";
import { ON_DISC } from "./colours";
import { dipoleMarks, filterMarks, gainOf, globeOf, hasTicks, hasTint, knobOf, pointOf, ticksOf } from "./face";
import { linearOf } from "./interpolation";
import { brightnessKey, profileBlock, tickKey, tintKey } from "./keys";
import { layOutDisc } from "./layout";
import { discTasks, type Sun, sunOf } from "./light";
import { dipoleOf, LIMB_MU, markOf, movedTo, type Place, placeAt, verticalAt } from "./sphere";
import { describeSun, tableOf, whereOn } from "./words";

/** What an arrow key does to the mark's μ, and to an angle. */
const STEP = { mu: 0.05, degrees: 5 };

function moveMark({ session, edit }: Context, place: Place, dragging: boolean): void {
  const { figure } = session;
  edit(movedTo(figure, place, dipoleOf(figure, figure.problem)), { source: "mark", dragging });
}

function placeUnder({ centre, radius }: Circle, [x, y]: Point): Place {
  return placeAt((x - centre[0]) / radius, (centre[1] - y) / radius);
}

function markGrip(context: Context, circle: Circle, mark: Place): Grip {
  return {
    at: pointOf(circle, verticalAt(mark)),
    name: "Place on the disc",
    value: mark.angle,
    valueText: `μ = ${formatNumber(mark.mu)}, toward the ${whereOn(mark)}`,
    drag: (to, dragging) => moveMark(context, placeUnder(circle, to), dragging),
    nudge: (right, up) =>
      moveMark(
        context,
        { mu: clamp(mark.mu - up * STEP.mu, LIMB_MU, 1), angle: mark.angle - right * STEP.degrees },
        false,
      ),
  };
}

export function filterGrip({ session, edit }: Context, circle: Circle, filter: number): Grip {
  const turnTo = (angle: number, dragging: boolean): void => {
    const folded = Math.round(angle - 180 * Math.round(angle / 180)) + 0;
    edit(setPath(session.figure, "view.filter", folded), { source: "view.filter", dragging });
  };
  return {
    at: knobOf(circle, filter),
    name: "Polarizing filter",
    value: filter,
    valueText: `${formatNumber(filter)}° from upright`,
    drag: (to, dragging) => turnTo(placeUnder(circle, to).angle, dragging),
    nudge: (right, up) => turnTo(filter + (up - right) * STEP.degrees, false),
  };
}

function sceneOf(context: Context, sun: Sun, size: Size): Scene {
  const { figure } = context;
  const { filter } = figure.view;
  // A figure with profiles of its own needs none here.
  const profiles = figure.panels.some((name) => name.length === 1)
    ? []
    : [STOKES.map((stokes) => profileBlock(context, stokes))];
  const { circle, place } = layOutDisc(size, 1 + profiles.length);
  const keys = [
    brightnessKey(sun),
    ...(hasTicks(sun) ? [tickKey(sun, circle.radius, "Linear")] : []),
    ...(hasTint(sun) ? [tintKey(sun)] : []),
  ];
  const mark = markGrip(context, circle, markOf(figure, firstProblem(figure)));
  const marked = ring({ centre: mark.at, radius: 7 });
  const marks = [
    ...(filter === undefined ? [] : filterMarks(circle, filter)),
    ...ticksOf(sun, circle),
    { path: marked, colour: ON_DISC.pale, width: 5 },
    { path: marked, colour: "#0b63ce", width: 2.5 },
  ];
  // The mark cannot move a curve that has a problem of its own.
  const movable = !figure.curves[0]?.problem;
  const pick = (at: Point): void => {
    const distance = Math.hypot(at[0] - circle.centre[0], at[1] - circle.centre[1]);
    if (distance < circle.radius + 4) mark.drag(at, false);
  };
  return {
    ...together(sun.dipole ? dipoleMarks(sun.dipole, circle) : BLANK, { marks, words: [] }, place([keys, ...profiles])),
    globe: globeOf(sun, circle, filter),
    grips: [...(movable ? [mark] : []), ...(filter === undefined ? [] : [filterGrip(context, circle, filter)])],
    pick: movable ? pick : undefined,
  };
}

function captionOf(figure: Figure, sun: Sun): string {
  const problem = firstProblem(figure);
  const [key, polar] = [strengthKey(problem), formatNumber(sun.dipole?.polar ?? 0)];
  const strength = key.endsWith("gauss")
    ? withUnit(polar, "G")
    : `${key.endsWith("hanle") ? "Γ =" : "a splitting of"} ${polar}`;
  const everywhere = effective(problem, "medium.field.turbulent")
    ? "A tangled field everywhere."
    : "Every place has the marked one's field.";
  const field = sun.dipole ? `A dipole with ${strength} at its poles.` : everywhere;
  const gain = gainOf(sun);
  return [
    hasTicks(sun) && "Ticks lie along the vibration of the light.",
    sun.bare && field,
    sun.bare && linearOf(sun.bare({ mu: 0.3, angle: 0 })).degree > 1e-6 && "White ticks are those with no field.",
    figure.view.filter !== undefined &&
      gain > 1 &&
      `The filter's effect is shown ${formatNumber(gain)} times too strong.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Holds the disc's place until there is light. */
export const UNSOLVED: Picture = {
  title: "The Sun",
  subtitle: "",
  description: "The Sun's disc, not solved yet.",
  scene: () => BLANK,
  table: () => ({ head: [], rows: [] }),
};

export const discPanel: Panel = {
  needs: (figure) => ({ curves: "profiles", tasks: discTasks(figure) }),
  render(context) {
    const { figure, session } = context;
    const sun = sunOf(figure, session);
    if (!sun) return picture(UNSOLVED);
    const beyond = Math.abs(sun.offset - (figure.view.at ?? 0)) > 1e-9 ? ", the nearest that was solved" : "";
    return picture({
      title: UNSOLVED.title,
      subtitle: `At ${describeOffset(sun.offset, figure)}${beyond}.`,
      hint: "Click a place.",
      description: `The Sun's disc. ${describeSun(sun, figure.view.filter)}`,
      caption: captionOf(figure, sun),
      dimmed: sun.dimmed,
      scene: (size) => sceneOf(context, sun, size),
      table: () => tableOf(sun.light),
    });
  },
};
