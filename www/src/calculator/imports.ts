// What users bring: a problem file, or an atmosphere table. The engine reads both, and each opens as the command
// would solve it, whatever was on screen.

import { repeatedKeys } from "../elements/proofreading";
import { request, type Waiter } from "../engine/client";
import { defaults, tableLimits } from "../generated/constants";
import type { ProblemInput } from "../generated/types";
import { withValue } from "../model/edit";
import { type Figure, MAX_CURVES, type PanelName } from "../model/figure";
import { getPath, setPath } from "../model/paths";

/** A figure to show in place of the present one, and what to tell the user about it. */
export interface Import {
  apply(figure: Figure): Figure;
  notice: string;
  doubts: string[];
  /** The same table with the settings that were on screen, for the user to choose instead. */
  keeping?(figure: Figure): Figure;
}

/** Room for a problem file that holds the longest table. */
const LARGEST_FILE = 2 * tableLimits.bytes + 1e6;

/** The pinned curves, behind a plain one. */
export function pinsOf({ curves }: Figure): Figure["curves"] {
  const pins = curves.filter((curve) => curve.problem);
  return pins.length ? [{}, ...pins].slice(0, MAX_CURVES) : [];
}

/** Another problem in the same panels. A zoom, a sweep and a curve's `set` were for the last one. */
function showing(figure: Figure, problem: ProblemInput): Figure {
  const { range: _range, at: _at, axes: _axes, ...view } = figure.view;
  return { ...figure, problem, view, curves: pinsOf(figure), sweep: {} };
}

export async function importTable(table: string, waiter: Waiter): Promise<Import> {
  const { columns, line, transition } = (await request("readTable", { table }, waiter)).output;
  // The constants are copied out, for the controls. With no line, the engine asks for one.
  const own = { "medium.table": table, "medium.line": line, transition: line && (transition ?? defaults.transition) };
  const over = (figure: Figure, base: ProblemInput): Figure => ({
    ...showing(
      figure,
      Object.entries(own).reduce((problem, [key, value]) => withValue(problem, key, value), base),
    ),
    panels: [...new Set<PanelName>([...figure.panels, "atmosphere"])],
  });
  return {
    notice: `Read ${columns.height_km?.length} rows.`,
    doubts: [],
    // The accuracy is no part of the physics.
    apply: (figure) =>
      over(
        figure,
        setPath({ medium: { kind: "atmosphere" } }, "numerics.accuracy", getPath(figure.problem, "numerics.accuracy")),
      ),
    keeping(figure) {
      const before = withValue(figure.problem, "medium.kind", "atmosphere");
      // A field from the controls would replace the table's own.
      const base = columns.field_gauss ? setPath(before, "medium.field", undefined) : before;
      return { ...over(figure, base), curves: figure.curves, sweep: figure.sweep };
    },
  };
}

export async function importFile(file: File, waiter: Waiter): Promise<Import> {
  if (file.size > LARGEST_FILE)
    throw new Error(`it is too large: a table may have ${Math.round(tableLimits.bytes / 1e6)} MB`);
  const text = (await request("decodeFile", new Uint8Array(await file.arrayBuffer()), waiter)).output;
  if (!text.trimStart().startsWith("{") && !/\.json[lc5]?$/i.test(file.name)) return importTable(text, waiter);
  const problem = (await request("normalize", text, waiter)).output;
  return { notice: "", doubts: await repeatedKeys(text, waiter), apply: (figure) => showing(figure, problem) };
}

/** The figure with the built-in atmosphere in place of the user's table. */
export function withoutTable(figure: Figure): Figure {
  const keys = [
    "medium.table",
    "medium.line",
    "transition",
    "output.wavelengths",
    "output.airWavelengths",
    "output.depthAt",
  ];
  const problem = keys.reduce((rest, key) => setPath(rest, key, undefined), figure.problem);
  return { ...showing(figure, problem), curves: figure.curves, sweep: figure.sweep };
}
