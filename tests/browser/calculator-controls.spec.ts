// The calculator shows the controls that change the solver's result, and hides those that cannot.

import { spawnSync } from "node:child_process";
import { applyingTo } from "../../www/src/calculator/relevance";
import type { ProblemInput, Solution } from "../../www/src/generated/types";
import { type Attributes, readFigure } from "../../www/src/model/attributes";
import type { Figure } from "../../www/src/model/figure";
import "../../www/src/model/later-parameters";
import { inProblem, type Parameter, read, trackOf, type Value, write } from "../../www/src/model/parameter";
import { PARAMETERS, relevant } from "../../www/src/model/parameters";
import { setPath } from "../../www/src/model/paths";
import { COMMAND, expect, solveNatively, test } from "./fixtures";

/** These make another subject, or bring other controls; and the numerics should change next to nothing. */
const UNTRIED = /^medium\.(kind|line)$|^(doublet|populations|numerics)|-heights|as-splitting/;
/** A change in I, relative, or in a polarization. Another form of the equations alone makes less. */
const [SOME, NONE] = [1e-6, 1e-4];

const field = (keys: object): ProblemInput => ({ medium: { field: keys } });
const THIN = { thickness: 3 };

/** A name, a preset and its changes, and any control that is shown though it acts only with another. */
// biome-ignore format: one figure to a row reads as a table
const FIGURES: [string, string, ProblemInput?, string[]?][] = [
  ["an inclined field", "hanle-zeeman-slab", { medium: THIN }],
  ["a vertical field", "hanle-zeeman-slab", { medium: { ...THIN, field: { inclination: 0 } } }],
  ["a turbulent field", "hanle-zeeman-slab", { medium: { ...THIN, field: { turbulent: true } } }],
  ["a weak-field theory, with collisions", "hanle-slab", { medium: { ...THIN, elasticRatio: 1 } }],
  ["no field and no glow", "illuminated-slab"],
  ["no scattering", "zeeman-slab", {}, ["transition.lowerJ", "transition.upperJ"]],
  ["a polarized lower level", "lower-level", { medium: THIN }],
  ["a doublet", "doublet-slab"],
  ["a doublet in a field", "doublet-slab", field({ splitting: 0.1 })],
  ["a tabulated atmosphere", "sr-i-4607"],
  ["the continuum", "continuum"],
  ["a computed line that does not scatter", "fe-i-6302"],
  ["a cloud", "prominence"],
  ["a cloud with no field", "prominence", field({ gauss: 0 })],
  ["two clouds", "active-region", { medium: { kind: "cloud", front: {} } }],
];

function otherValues(parameter: Parameter, figure: Figure): Value[] {
  const { options, slider, automatic } = parameter;
  const now = read(parameter, figure);
  if (options) return options.flatMap(([value]) => (value === now ? [] : [value])).slice(0, 3);
  if (!slider) return [automatic ? 1 : !now];
  const { min, max, step, value } = trackOf(slider);
  return [value(min + step * Math.round((0.62 * (max - min)) / step))];
}

/** Undefined for a problem that is refused. */
function solveEach(problems: ProblemInput[]): (Solution | undefined)[] {
  const input = problems.map((problem) => JSON.stringify(problem)).join("\n");
  const { stdout } = spawnSync(COMMAND, ["solve", "--lines", "-"], { input, encoding: "utf8", maxBuffer: 1e8 });
  const results = stdout.trim().split("\n");
  expect(results).toHaveLength(problems.length);
  return results.map((line) => (line.includes('"refused"') ? undefined : JSON.parse(line)));
}

function change({ rays: [from] }: Solution, { rays: [to] }: Solution): number {
  const polarizations = (["q", "u", "v"] as const).flatMap((stokes) =>
    from.i.map((i, n) => (to[stokes][n] / to.i[n] || 0) - from[stokes][n] / i),
  );
  return Math.max(...[...from.i.map((i, n) => to.i[n] / i - 1), ...polarizations].map(Math.abs));
}

for (const [name, preset, problem, waiting = []] of FIGURES) {
  test(`with ${name}, the controls on show are those that change the light`, () => {
    const example = readFigure({ preset, problem, panels: "i q u v" }).figure;
    const draft = setPath(example, "problem.numerics.accuracy", "draft");
    const { frequencies, wavelengths } = solveNatively(draft.problem);
    const points = (frequencies ?? wavelengths)?.filter((_, index) => index % 7 === 3);
    const figure = setPath(draft, `problem.output.${frequencies ? "frequencies" : "wavelengths"}`, points);
    const controls = relevant(PARAMETERS, figure).filter(({ key }) => inProblem(key) && !UNTRIED.test(key));
    const trials = controls.flatMap((control) =>
      otherValues(control, figure).map((value) => ({ key: control.key, ...write(control, figure, value) })),
    );
    const [base, ...results] = solveEach([figure, ...trials].map(({ problem }) => problem));
    const effectOf = (key: string): number =>
      Math.max(...results.map((result, n) => (base && result && trials[n].key === key ? change(base, result) : 0)));
    const shown = applyingTo(figure)(controls).map(({ key }) => key);
    const hidden = controls.map(({ key }) => key).filter((key) => !shown.includes(key));
    expect({
      idle: shown.filter((key) => !(effectOf(key) > SOME)),
      missing: hidden.filter((key) => effectOf(key) > NONE),
    }).toEqual({ idle: waiting, missing: [] });
  });
}

test("a control is shown for the panels, sweeps and curves that it acts on", () => {
  const shows = (key: string, attributes: Attributes): boolean =>
    applyingTo(readFigure({ preset: "thick-slab", panels: "q", ...attributes }).figure)(PARAMETERS).some(
      (parameter) => parameter.key === key,
    );
  const magnetized = { "medium.field.hanle": 1 };
  const cases: [key: string, shown: Attributes, hidden?: Attributes][] = [
    ["view.at", { panels: "q geometry" }],
    ["view.at", { panels: "disc" }],
    ["view.intensity", { panels: "i" }],
    ["view.axis", {}, { panels: "source" }],
    ["output.rays.0.mu", {}, { panels: "source anisotropy" }],
    ["output.rays.0.mu", {}, { panels: "spectrograph-limb" }],
    ["medium.thickness", {}, { panels: "redistribution" }],
    ["scattering.magnetic", { panels: "redistribution" }],
    ["medium.field.inclination", { panels: "hanle-diagram" }],
    ["medium.field.inclination", { panels: "response" }],
    ["medium.field.inclination", { panels: "sweep-q" }, { panels: "sweep-q", sweep: { key: "medium.damping" } }],
    [
      "medium.field.inclination",
      { curves: [{}, { set: magnetized }] },
      { curves: [{}, { problem: field({ hanle: 1 }) }] },
    ],
    [
      "output.rays.0.azimuth",
      { problem: field({ hanle: 1 }), panels: "spectrograph-region" },
      { problem: field({ hanle: 1 }) },
    ],
    ["scattering.orders", { preset: "zeeman-slab", problem: { scattering: { orders: 1 } } }, { preset: "zeeman-slab" }],
    ["numerics.legendreDegree", { preset: "angle-dependent-slab" }],
    ["numerics.tolerance", {}, { preset: "fe-i-6302" }],
  ];
  for (const [key, shown, hidden = {}] of cases) {
    expect([shows(key, shown), shows(key, hidden)], `${key} in ${JSON.stringify(shown)}`).toEqual([true, false]);
  }
});
