// The menu of spectral lines: the built-in ones, or those of the user's model atom.

import { type AtomLine, chosenLine, linesOf } from "../engine/atom-lines";
import { lines } from "../generated/constants";
import type { LineName, ProblemInput } from "../generated/types";
import { onNewAxis } from "./edit";
import { atmosphereOf } from "./figure";
import type { Parameter } from "./parameter";
import { isObject, setPath } from "./paths";
import { hasTermTable, lineOf } from "./values";

const KEY = "medium.line";

export const LINE_NAMES: Record<LineName, string> = {
  "ca-i-4227": "Ca I 4227",
  "sr-i-4607": "Sr I 4607",
  "mg-ii-k": "Mg II k",
  "ca-ii-k": "Ca II K",
  "na-i-d1": "Na I D1",
  "na-i-d2": "Na I D2",
  "ca-ii-8542": "Ca II 8542",
  "h-alpha": "Hα",
  "fe-i-6302": "Fe I 6302.5",
  "mg-ii-hk": "Mg II h and k",
  "ca-ii-hk": "Ca II H and K",
  "na-i-d": "Na I D1 and D2",
};

/** Whether a table's line is given by its constants, which then have controls in place of the menu. */
export function hasOwnLine(problem: ProblemInput): boolean {
  const { line, atom } = atmosphereOf(problem);
  return isObject(line) && !atom;
}

/** Whether it is a built-in line that does not scatter. */
export function isZeemanOnly(problem: ProblemInput): boolean {
  const line = lineOf(problem);
  return line !== undefined && !lines[line].scatters;
}

export function nameOfLine({ wavelength, lower, upper }: AtomLine): string {
  return `${wavelength.toFixed(1)} Å (${lower} → ${upper})`;
}

function atomMenu(problem: ProblemInput): Partial<Parameter> {
  const medium = atmosphereOf(problem);
  const [offered, chosen] = [linesOf(medium.atom), chosenLine(medium)];
  return {
    help: "The lines of your atom, by vacuum wavelength and levels.",
    options: offered.map((line) => [nameOfLine(line), nameOfLine(line)]),
    read: () => medium.line && chosen && nameOfLine(chosen),
    write: (figure, name) => {
      const line = offered.find((other) => nameOfLine(other) === name);
      return onNewAxis(figure, KEY, line && { lower: line.lower, upper: line.upper });
    },
  };
}

export const LINE_MENU: Parameter = {
  key: KEY,
  name: "Spectral line",
  help: "A built-in line, in the FAL-C model of the quiet Sun.",
  medium: "atmosphere",
  options: Object.entries(LINE_NAMES),
  matters: ({ problem }) => !hasOwnLine(problem) && !hasTermTable(problem),
  adapt(problem) {
    const { atom, table } = atmosphereOf(problem);
    return atom ? atomMenu(problem) : table ? { help: "A built-in line, in your own atmosphere." } : undefined;
  },
  write(figure, line) {
    const next = onNewAxis(figure, KEY, line);
    // A weak-field theory, left from the last line, would leave this one with no polarization at all.
    const effects = figure.problem.scattering?.effects;
    return isZeemanOnly(next.problem) ? setPath(next, "problem.scattering", effects && { effects }) : next;
  },
};
