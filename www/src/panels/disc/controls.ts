// The disc's own controls: the field over the Sun, and the polarizing filter.

import { withValue } from "../../model/edit";
import { FIELD_NODES, type Figure } from "../../model/figure";
import type { Parameter, Value } from "../../model/parameter";
import { getPath, setPath } from "../../model/paths";
import { effective, numberAt, strengthKey } from "../../model/values";
import { frameOf, type Vector } from "../projection";
import { withAxis } from "./sphere";

const TURBULENT = "medium.field.turbulent";

/** It leans toward the observer. In the plane of the sky it would turn no tick at the limb. */
export const USUAL_AXIS: Vector = frameOf({ inclination: 45, azimuth: 90 }).along;

function globeOf({ problem }: Figure): Value {
  if (!(numberAt(problem, strengthKey(problem)) > 0)) return "none";
  return effective(problem, TURBULENT) ? "tangled" : "dipole";
}

/** A field that is switched on is about as strong as the Hanle effect needs: 25 G, or 1 in a slab's units. */
function withGlobe(figure: Figure, globe: Value): Figure {
  const key = strengthKey(figure.problem);
  const strength = globe === "none" ? 0 : numberAt(figure.problem, key) || (key.endsWith("gauss") ? 25 : 1);
  const problem = withValue(withValue(figure.problem, key, strength), TURBULENT, globe === "tangled" || undefined);
  return globe === "dipole" ? withAxis({ ...figure, problem }, USUAL_AXIS, strength) : { ...figure, problem };
}

const hasDisc = ({ panels }: Figure): boolean => panels.includes("disc");
const hasFilter = ({ view }: Figure): boolean => view.filter !== undefined;

// biome-ignore format: one control to a row or two reads as a table
export const DISC_CONTROLS: Parameter[] = [
  { key: "globe", name: "Field over the disc", help: "A dipole has the figure's field at the marked place.",
    options: [["none", "None"], ["dipole", "Global dipole"], ["tangled", "Tangled"]], read: globeOf, write: withGlobe,
    matters: (figure) => hasDisc(figure) && !getPath(figure.problem, FIELD_NODES) },
  { key: "polarizer", name: "Polarizing filter", help: "Held before the disc.", read: hasFilter, matters: hasDisc,
    write: (figure, on) => setPath(figure, "view.filter", on ? 0 : undefined) },
  { key: "view.filter", name: "Angle of the filter", unit: "°", help: "Of the vibration that it lets through, anticlockwise from upright.",
    fallback: 0, slider: { min: -90, max: 90, step: 1 }, matters: (figure) => hasDisc(figure) && hasFilter(figure) },
];
