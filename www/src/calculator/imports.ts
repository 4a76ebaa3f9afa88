// What users bring: a problem file, or an atmosphere table. The engine reads both.

import { request, type Waiter } from "../engine/client";
import { DEFAULT_LINE } from "../engine/types";
import { lines, tableLimits } from "../generated/constants";
import { withValue } from "../model/edit";
import { type Figure, isAtmosphere, type PanelName } from "../model/figure";
import { setPath } from "../model/paths";
import { LINE_NAMES } from "../model/physical-parameters";
import { lineOf } from "../model/values";

/** A change to make to the figure, and what to tell the user about it. */
export interface Import {
  apply(figure: Figure): Figure;
  notice: string;
}

/** Room for a problem file that holds the longest table. */
const LARGEST_FILE = 2 * tableLimits.bytes + 1e6;

function withoutZoom({ view: { range: _range, at: _at, ...view }, ...figure }: Figure): Figure {
  return { ...figure, view };
}

export async function importTable(table: string, present: Figure, waiter: Waiter): Promise<Import> {
  const { columns, line, transition } = (await request("readTable", { table }, waiter)).output;
  const stand = lineOf(present.problem) ?? DEFAULT_LINE;
  const changes = {
    "medium.kind": "atmosphere",
    "medium.table": table,
    "medium.line": line ?? lines[stand].line,
    transition: transition ?? lines[stand].transition,
    // A field from the controls would replace the table's own.
    ...(columns.field_gauss && { "medium.field": undefined }),
  };
  const borrowed = line
    ? ""
    : ` It names no line, so it has the constants of ${LINE_NAMES[stand]}; change them under Atom.`;
  return {
    notice: `Read ${columns.height_km?.length} rows.${borrowed}`,
    apply: (figure) => ({
      ...withoutZoom(figure),
      problem: Object.entries(changes).reduce(
        (problem, [key, value]) => withValue(problem, key, value),
        figure.problem,
      ),
      panels: [...new Set<PanelName>([...figure.panels, "atmosphere"])],
      sweep: isAtmosphere(figure.problem) ? figure.sweep : {},
    }),
  };
}

export async function importFile(file: File, present: Figure, waiter: Waiter): Promise<Import> {
  if (file.size > LARGEST_FILE)
    throw new Error(`it is too large: a table may have ${Math.round(tableLimits.bytes / 1e6)} MB`);
  const text = (await request("decodeFile", new Uint8Array(await file.arrayBuffer()), waiter)).output;
  if (!text.trimStart().startsWith("{") && !file.name.toLowerCase().endsWith(".json"))
    return importTable(text, present, waiter);
  const problem = (await request("normalize", text, waiter)).output;
  return { notice: "", apply: (figure) => ({ ...withoutZoom(figure), problem, sweep: {} }) };
}

/** The figure with the built-in atmosphere in place of the user's table. */
export function withoutTable(figure: Figure): Figure {
  const keys = ["medium.table", "medium.line", "transition"];
  return {
    ...withoutZoom(figure),
    problem: keys.reduce((problem, key) => setPath(problem, key, undefined), figure.problem),
  };
}
