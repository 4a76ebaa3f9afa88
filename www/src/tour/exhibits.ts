// What the tour draws: the pictures of the calculator, in plain words and with one control each.

import type { TemplateResult } from "lit";
import type { Size } from "../charts/layout";
import type { Exhibit } from "../content/exhibits/exhibit";
import type { Trace } from "../figure/session";
import { withValue } from "../model/edit";
import type { Figure } from "../model/figure";
import { formatNumber } from "../model/numbers";
import type { Parameter } from "../model/parameter";
import { setPath } from "../model/paths";
import { numberAt } from "../model/values";
import { atomPicture } from "../panels/atom";
import { filterGrip, UNSOLVED } from "../panels/disc";
import { USUAL_AXIS } from "../panels/disc/controls";
import { dipoleMarks, filterMarks, gainOf, globeOf, ticksOf } from "../panels/disc/face";
import { type Block, profileBlock, tickKey } from "../panels/disc/keys";
import { layOutDisc } from "../panels/disc/layout";
import { discTasks, sunOf } from "../panels/disc/light";
import { dipoleOf, markOf, movedTo } from "../panels/disc/sphere";
import { describeSun, tableOf } from "../panels/disc/words";
import { absentPanel, type Context } from "../panels/panel";
import { picture } from "../pictures/element";
import { BLANK, type Picture, type Scene, together } from "../pictures/picture";
import type { StopName } from "./stops";
import { sunglasses } from "./sunglasses";

const GAUSS = "medium.field.gauss";
/** The part of the spectrum that the tour slides through, in Å to either side of the line. */
const REACH = 0.15;

function disc(subtitle: string, control: Parameter, extra?: (context: Context) => Block): Exhibit {
  const render = (context: Context): TemplateResult => {
    const { figure, session } = context;
    const [sun, { filter }] = [sunOf(figure, session), figure.view];
    if (!sun) return picture(UNSOLVED);
    const scene = (size: Size): Scene => {
      const { circle, place } = layOutDisc(size, filter === undefined ? 1 : 0);
      const globe = globeOf(sun, circle, filter);
      if (filter !== undefined)
        return { globe, marks: filterMarks(circle, filter), words: [], grips: [filterGrip(context, circle, filter)] };
      const blocks = [tickKey(sun, circle.radius, "How polarized"), ...(extra ? [extra(context)] : [])];
      const ticks = { marks: ticksOf(sun, circle), words: [] };
      return { globe, ...together(sun.dipole ? dipoleMarks(sun.dipole, circle) : BLANK, ticks, place([blocks])) };
    };
    return picture({
      title: UNSOLVED.title,
      subtitle,
      description: `The Sun's disc. ${describeSun(sun, filter)}`,
      caption:
        filter === undefined
          ? undefined
          : `The filter's effect is shown ${formatNumber(gainOf(sun))} times too strong.`,
      dimmed: sun.dimmed,
      scene,
      table: () => tableOf(sun.light),
    });
  };
  return { needs: (figure) => ({ curves: "profiles", tasks: discTasks(figure) }), render, controls: [control] };
}

function ofLight(draw: (trace: Trace, figure: Figure) => Picture, control: Parameter): Exhibit {
  return {
    needs: () => ({ curves: "profiles" }),
    render(context) {
      const [trace] = context.traces;
      return trace ? picture(draw(trace, context.figure)) : absentPanel("Solving…").render(context);
    },
    controls: [control],
  };
}

function tilt(name: string, help: string): Parameter {
  return { key: "view.filter", name, help, unit: "°", slider: { min: -90, max: 90, step: 1 } };
}

function strength(name: string, max: number, step: number): Parameter {
  return {
    key: GAUSS,
    name,
    unit: "G",
    help: "In gauss. The Earth's field is about half a gauss.",
    slider: { min: 0, max, step },
  };
}

const COLOUR: Parameter = {
  key: "view.at",
  name: "Colour",
  unit: "Å",
  help: "From a shade bluer than the dark line to a shade redder. The eye could not tell them apart.",
  slider: { min: -REACH, max: REACH, step: 0.002 },
};

const MAGNET: Parameter = {
  ...strength("Strength at the poles", 60, 5),
  read: (figure) => dipoleOf(figure, figure.problem)?.polar ?? 0,
  write: (figure, polar) =>
    Number(polar) > 0
      ? movedTo(figure, markOf(figure, figure.problem), { axis: USUAL_AXIS, polar: Number(polar) })
      : { ...figure, problem: withValue(figure.problem, GAUSS, polar) },
};

function spectrum(context: Context): Block {
  const centre = context.traces[0]?.solution.lineCentre ?? 0;
  const view = { ...context.figure.view, wavelengths: "vacuum", range: [centre - REACH, centre + REACH] };
  return profileBlock({ ...context, figure: setPath(context.figure, "view", view) }, "i", "Brightness by colour");
}

function atom(trace: Trace, figure: Figure): Picture {
  const subtitle = numberAt(trace.problem, GAUSS) > 0 ? "The field points at you." : "With no field.";
  return { ...atomPicture(trace, figure, "edge"), subtitle, caption: "The dashed line runs along the Sun's edge." };
}

export const EXHIBITS: Record<StopName, Exhibit> = {
  sunglasses: ofLight(
    (trace, { view }) => sunglasses(trace, view.filter ?? 0),
    tilt("Tilt your head", "The lines on a lens show the shaking that it lets through."),
  ),
  filter: disc("Through a polarizing filter.", tilt("Turn the filter", "Or drag the knob on its rim.")),
  colours: disc("In one pure colour.", COLOUR, spectrum),
  atom: ofLight(atom, strength("Magnetic field", 60, 1)),
  magnet: disc("With a magnet inside.", MAGNET),
  tangle: disc("In a tangled field.", strength("Strength of the tangle", 100, 2)),
};
