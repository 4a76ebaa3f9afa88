// What users bring: a problem file, an atmosphere, or a model atom. The engine reads each, and the first two open as
// the command would solve them, whatever was on screen.

import { repeatedKeys } from "../elements/proofreading";
import { chosenLine } from "../engine/atom-lines";
import { request, type Waiter } from "../engine/client";
import { messageOf } from "../engine/errors";
import { DEFAULT_LINE } from "../engine/types";
import { defaults, lines, tableLimits } from "../generated/constants";
import type { LineConstants, ModelAtom, ProblemInput } from "../generated/types";
import { panelsFor, withValue } from "../model/edit";
import { atmosphereOf, type Figure, isAtmosphere, MAX_CURVES, type PanelName } from "../model/figure";
import { hasOwnLine } from "../model/line-menu";
import { getPath, setPath } from "../model/paths";
import { TEMPERATURE_CHANGE } from "../model/populations";
import { lineOf } from "../model/values";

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
/** The bytes that show what kind of file it is. */
const FILE_HEAD = 8192;

/** The pinned curves, behind a plain one. */
export function pinsOf({ curves }: Figure): Figure["curves"] {
  const pins = curves.filter((curve) => curve.problem);
  return pins.length ? [{}, ...pins].slice(0, MAX_CURVES) : [];
}

/** Another problem in the same panels. A zoom, a sweep and a curve's `set` were for the last one. */
function showing(figure: Figure, problem: ProblemInput): Figure {
  const { range: _range, at: _at, axes: _axes, ...view } = figure.view;
  return { ...figure, problem, view, panels: panelsFor(problem, figure.panels), curves: pinsOf(figure), sweep: {} };
}

function withKeys(problem: ProblemInput, keys: Record<string, unknown>): ProblemInput {
  return Object.entries(keys).reduce((rest, [key, value]) => withValue(rest, key, value), problem);
}

/** An atmosphere with every setting at its default, but for the accuracy, which is no part of the physics. */
function fresh({ problem }: Figure): ProblemInput {
  return setPath({ medium: { kind: "atmosphere" } }, "numerics.accuracy", getPath(problem, "numerics.accuracy"));
}

/** A plain model serves any line, so it takes the one on screen. */
function lineToKeep(problem: ProblemInput): Record<string, unknown> {
  const { atom, line } = atmosphereOf(problem);
  return { "medium.atom": atom, "medium.line": atom ? line : (lineOf(problem) ?? DEFAULT_LINE), transition: undefined };
}

export async function importTable(table: string, waiter: Waiter): Promise<Import> {
  const { columns, line, transition, multiplet, plain } = (await request("readTable", { table }, waiter)).output;
  // The constants are copied out, for the controls. With no line, the engine asks for one. A multiplet keeps its own.
  const constants = multiplet ? undefined : line;
  const own = {
    "medium.atom": undefined,
    "medium.line": constants,
    transition: constants && (transition ?? defaults.transition),
  };
  const over = (figure: Figure, base: ProblemInput): Figure => {
    const keys = {
      "medium.table": table,
      [TEMPERATURE_CHANGE]: undefined,
      ...(plain ? lineToKeep(figure.problem) : own),
    };
    const panels: PanelName[] = plain ? ["temperature", ...figure.panels] : [...figure.panels, "atmosphere"];
    return showing({ ...figure, panels: [...new Set(panels)] }, withKeys(base, keys));
  };
  const rows = `${columns.temperature_K?.length} rows`;
  return {
    notice: plain ? `Read ${plain} with ${rows}. Choose any spectral line.` : `Read ${rows}.`,
    doubts: [],
    apply: (figure) => over(figure, fresh(figure)),
    keeping(figure) {
      const before = withValue(figure.problem, "medium.kind", "atmosphere");
      // A field from the controls would replace the table's own.
      const base = columns.field_gauss ? setPath(before, "medium.field", undefined) : before;
      return { ...over(figure, base), curves: figure.curves, sweep: multiplet ? {} : figure.sweep };
    },
  };
}

/** An atom joins the atmosphere on screen, with its line that is nearest to the present one. */
async function importAtom(atom: ModelAtom, present: ProblemInput, waiter: Waiter): Promise<Omit<Import, "doubts">> {
  await request("normalize", JSON.stringify({ medium: { kind: "atmosphere", atom } }), waiter);
  const medium = atmosphereOf(present);
  if (medium.table && !(await request("readTable", { table: medium.table }, waiter)).output.plain)
    throw new Error("an atom needs FAL-C or a plain model, and the open table already has its populations");
  const { wavelength } = chosenLine(medium) ?? lines[lineOf(present) ?? DEFAULT_LINE].line;
  const line = chosenLine({ atom, line: { wavelength } });
  if (!line) throw new Error("the atom has no lines");
  const keys = { "medium.atom": atom, "medium.line": { lower: line.lower, upper: line.upper }, transition: undefined };
  return {
    notice: `Read a model atom of ${atom.element}, with ${atom.levels.length} levels. Its lines are in the menu.`,
    apply: (figure) => showing(figure, withKeys(isAtmosphere(figure.problem) ? figure.problem : fresh(figure), keys)),
  };
}

/** The JSON, if it has a key that only a model atom has at its top. */
function atomIn(text: string): ModelAtom | undefined {
  try {
    const value = JSON.parse(text);
    return "levels" in value || "element" in value ? value : undefined;
  } catch {
    // The engine will say what is wrong with it.
    return undefined;
  }
}

export async function textOf(file: Blob, waiter: Waiter): Promise<string> {
  return (await request("decodeFile", new Uint8Array(await file.arrayBuffer()), waiter)).output;
}

/** A large model is most likely binary, and its owner is better helped by that than by the limit of size. */
async function refuseIfBinary(file: File, waiter: Waiter): Promise<void> {
  await request("readTable", { table: await textOf(file.slice(0, FILE_HEAD), waiter) }, waiter).catch((error) => {
    if (messageOf(error).includes("binary")) throw error;
  });
}

export async function importFile(file: File, present: ProblemInput, waiter: Waiter): Promise<Import> {
  if (file.size > tableLimits.bytes / 2) await refuseIfBinary(file, waiter);
  if (file.size > LARGEST_FILE)
    throw new Error(`it is too large: a table may have ${Math.round(tableLimits.bytes / 1e6)} MB`);
  const text = await textOf(file, waiter);
  if (!text.trimStart().startsWith("{") && !/\.json[lc5]?$/i.test(file.name)) return importTable(text, waiter);
  const atom = atomIn(text);
  if (atom) return { ...(await importAtom(atom, present, waiter)), doubts: await repeatedKeys(text, waiter) };
  const problem = (await request("normalize", text, waiter)).output;
  return { notice: "", doubts: await repeatedKeys(text, waiter), apply: (figure) => showing(figure, problem) };
}

/** The figure without these keys, nor those that were for its line. */
function without(figure: Figure, keys: string[]): Figure {
  const problem = [...keys, "transition", "output.wavelengths", "output.airWavelengths", "output.depthAt"].reduce(
    (rest, key) => setPath(rest, key, undefined),
    figure.problem,
  );
  return { ...showing(figure, problem), curves: figure.curves, sweep: figure.sweep };
}

/** The figure with the built-in atmosphere in place of the user's table. */
export function withoutTable(figure: Figure): Figure {
  return without(figure, ["medium.table", TEMPERATURE_CHANGE, ...(hasOwnLine(figure.problem) ? ["medium.line"] : [])]);
}

/** The figure with the built-in line that is nearest to the one of the user's atom. */
export function withoutAtom(figure: Figure): Figure {
  const wavelength = chosenLine(atmosphereOf(figure.problem))?.wavelength ?? 0;
  const miss = ([, { line }]: [string, { line: LineConstants }]): number => Math.abs(line.wavelength - wavelength);
  const [nearest] = Object.entries(lines)
    .filter(([, { multiplet }]) => !multiplet)
    .sort((a, b) => miss(a) - miss(b));
  return setPath(without(figure, ["medium.atom"]), "problem.medium.line", nearest?.[0]);
}
