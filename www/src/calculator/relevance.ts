// Which controls can change what a figure shows. The calculator hides the others; an embed shows any that it names.

import type { ProblemInput } from "../generated/types";
import { problemOf, withValue } from "../model/edit";
import { atmosphereOf, curvesOf, FIELD_NODES, type Figure, FRONT, isCloud } from "../model/figure";
import { isZeemanOnly } from "../model/line-menu";
import { inProblem, type Parameter } from "../model/parameter";
import { completeSweep, relevant, respondingKey } from "../model/parameters";
import { getPath } from "../model/paths";
import { effective, isMultiplet, numberAt, strengthKey, transitionOf } from "../model/values";

type Test = (problem: ProblemInput) => boolean;

const all =
  (...tests: Test[]): Test =>
  (problem) =>
    tests.every((test) => test(problem));
const any =
  (...tests: Test[]): Test =>
  (problem) =>
    tests.some((test) => test(problem));
const not =
  (test: Test): Test =>
  (problem) =>
    !test(problem);
const is =
  (key: string, ...values: unknown[]): Test =>
  (problem) =>
    values.includes(effective(problem, key));
const positive =
  (key: string): Test =>
  (problem) =>
    numberAt(problem, key) > 0;
const tilted =
  (field: string): Test =>
  (problem) =>
    numberAt(problem, `${field}.inclination`) % 180 !== 0;
/** A level that the page does not know may be any. */
const levelFrom =
  (level: "lowerJ" | "upperJ", least: number): Test =>
  (problem) =>
    (transitionOf(problem)[level] ?? least) >= least;

const hasLine: Test = not(is("medium.continuumOnly", true));
const scatters: Test = all(hasLine, not(is("medium.epsilon", 1)));
/** Whether the line or the continuum scatters, so that there is something to iterate. */
const iterates: Test = all(not(isZeemanOnly), any(not(hasLine), scatters));
const byAngle: Test = is("scattering.redistribution", "angle-dependent");
const unaligned: Test = is("scattering.lowerLevel", "unpolarized");
const redistributes: Test = all(scatters, not(is("scattering.redistribution", "complete")));
const collides: Test = all(scatters, any(positive("medium.elasticRatio"), positive("medium.elasticScale")));
const fullTheory: Test = is("scattering.magnetic", "hanle-zeeman");
const glows: Test = any(positive("medium.epsilon"), positive("medium.continuumRatio"), is("medium.bottom", "thermal"));

const uniformField: Test = (problem) => numberAt(problem, strengthKey(problem)) > 0;
const frontField: Test = positive(`${FRONT}.field.gauss`);
/** A field at several heights, or one that a user's file may hold. */
const varyingField: Test = (problem) =>
  Boolean(getPath(problem, FIELD_NODES) ?? (atmosphereOf(problem).table && !getPath(problem, "medium.field")));
const magnetized: Test = all(hasLine, any(uniformField, frontField, varyingField));
const turbulent: Test = is("medium.field.turbulent", true);
const directed: Test = all(magnetized, not(turbulent));
/** Whether the light differs from one azimuth to another. A user's file may have a flow sideways. */
const lopsided: Test = any(
  all(
    directed,
    any(all(uniformField, tilted("medium.field")), all(frontField, tilted(`${FRONT}.field`)), varyingField),
  ),
  (problem) => Boolean(atmosphereOf(problem).table),
);
const lowerSplits: Test = all(fullTheory, levelFrom("lowerJ", 0.5));
/** Γ already holds the upper level's Landé factor. */
const givesGamma: Test = (problem) => strengthKey(problem) === "medium.field.hanle";
/** A lower level is aligned only without collisions, and in no field but a vertical one. */
const mayAlign: Test = all(scatters, not(collides), any(not(magnetized), all(fullTheory, directed, not(lopsided))));

/** What a problem needs for a key to act, and not to be refused. Every row that matches the key must hold. */
const CONDITIONS: [keys: RegExp, Test][] = [
  [/field|globe|flow|velocity[GN]|elastic|^transition|view\.at|spectrograph|resolving|macroturbulence|shift/, hasLine],
  [/redistribution|interference|effects\.hanle|cutoff|elasticRatio|illumination/, scatters],
  [/^medium\.field\.(inclination|azimuth)/, uniformField],
  [/^medium\.field\.azimuth/, tilted("medium.field")],
  [/front\.field\.(inclination|azimuth)/, frontField],
  [/front\.field\.azimuth/, tilted(`${FRONT}.field`)],
  [/turbulent|effects|scattering\.(magnetic|cutoff|paschenBack)|Lande/, magnetized],
  [/magnetoOptical/, directed],
  [/effects\.hanle/, any(lopsided, turbulent, byAngle, isMultiplet, isCloud)],
  [/rays\.0\.azimuth|numerics\.azimuths/, lopsided],
  [/typeThree/, redistributes],
  [/typeThree|depolarizingFraction|lineMixing/, collides],
  [/typeThree|orders/, not(all(magnetized, fullTheory))],
  [/orders|elasticRatio/, unaligned],
  [/field\.(inclination|turbulent)|scattering\.magnetic/, any(unaligned, isCloud, not(mayAlign))],
  [/(lower|upper)J|positiveQ/, any(iterates, magnetized)],
  [/lowerLande/, lowerSplits],
  [/upperLande/, all(levelFrom("upperJ", 0.5), any(not(givesGamma), lowerSplits))],
  [/scattering\.lowerLevel/, any(isCloud, all(mayAlign, levelFrom("lowerJ", 1)))],
  [
    /strayLight/,
    any(not(is("medium.kind", "slab")), positive("medium.continuumRatio"), is("medium.bottom", "thermal")),
  ],
  [/medium\.planck/, glows],
  [/medium\.bottom/, any(positive("medium.planck"), positive("medium.planckSlope"))],
  [/illumination\.(mu|polarization)/, positive("medium.illumination.intensity")],
  [/illumination\.polarization/, not(is("medium.illumination.mu", 1))],
  [/orders|numerics\.(frequencies|inclinations|azimuths|stoppingRule|tolerance|maxIterations)/, iterates],
  [/numerics\.azimuths/, fullTheory],
  [/legendreDegree/, all(scatters, byAngle)],
];

/** The keys that a panel reads, where that is not all of them. */
const READS: [panels: RegExp, keys: RegExp][] = [
  [/^redistribution/, /^medium\.(kind|damping)|^scattering\.(magnetic|cutoff)/],
  [/^(atmosphere|temperature|departure)$/, /^medium\.(kind|line|elasticScale)|populations|redistribution|accuracy/],
  [/^spectrograph-limb/, /^(?!output\.rays\.0\.mu)/],
  [/^crossings/, /^medium\.(kind|line|fineStructure|field\.(hanle|splitting|gauss))|doublet|as-splitting/],
  [/source$|^(anisotropy|alignment|levels|convergence)$/, /^(?!output|spectrograph)/],
];

const SPECTRA = /^(.$|residuals|response|height|contributions|spectrograph)/;

/** The panels that a key of the display is for. */
const DISPLAYS: Record<string, RegExp> = {
  "view.at": /source$|^(geometry|anisotropy|centre-to-limb|hanle-diagram|sweep|disc|atom)/,
  "view.axis": SPECTRA,
  "view.wavelengths": SPECTRA,
  "view.intensity": /^(sweep-)?i$/,
  "view.errors": /^.$/,
};

/** Keys that a panel varies, with values at which they act. */
function variedBy(figure: Figure): [key: string, value: number][] {
  const { panels, problem, sweep } = figure;
  const shows = (names: RegExp): boolean => panels.some((name) => names.test(name));
  const varied: [string, number][] = [];
  if (shows(isCloud(problem) ? /hanle-diagram|alignment/ : /hanle-diagram|response-map/))
    varied.push([strengthKey(problem), 1]);
  if (shows(/^response$/)) varied.push([respondingKey(figure), 0.5]);
  if (shows(/^sweep/)) {
    const { key, from, to } = completeSweep(sweep, problem);
    varied.push([key, (from + to) / 2], [key, to]);
  }
  return varied;
}

/** The problems on show that follow the controls: the curves that are not pinned, and their sweeps. */
function problemsOnShow(figure: Figure): ProblemInput[] {
  const following = curvesOf(figure).flatMap((curve) => (curve.problem ? [] : problemOf(figure, curve)));
  const varied = variedBy(figure);
  return [figure.problem, ...following].flatMap((problem) => [
    problem,
    ...varied.map(([key, value]) => withValue(problem, key, value)),
  ]);
}

function isRead(key: string, { panels }: Figure): boolean {
  if (!inProblem(key)) return panels.some((name) => DISPLAYS[key]?.test(name) ?? true);
  const reads = (name: string): boolean => READS.find(([names]) => names.test(name))?.[1].test(key) ?? true;
  return panels.length === 0 || panels.some(reads);
}

/** A setting that the engine may refuse once another has changed. It stays in sight until it is undone. */
function isRestricting(key: string, problem: ProblemInput): boolean {
  const restricts = /orders|typeThree|lowerLevel|elasticRatio|strayLight|^numerics/.test(key);
  return restricts && effective(problem, key) !== effective({}, key);
}

/** Tells which of some controls apply to a figure. Those with the keys in `kept` do, if the problem can have them. */
export function applyingTo(figure: Figure, kept: string[] = []): (parameters: Parameter[]) => Parameter[] {
  const problems = problemsOnShow(figure);
  const mapsDomains = figure.panels.includes("redistribution");
  // These pictures show what the field does in other directions than its own.
  const turns = figure.panels.some((name) => /^(disc|spectrograph-region|atom)$/.test(name));
  const turned = turns ? problems.map((problem) => withValue(problem, "medium.field.inclination", 45)) : [];
  const acts = (key: string): boolean =>
    (mapsDomains && /scattering\.(magnetic|cutoff)/.test(key)) ||
    (/hanle|rays/.test(key) ? [...problems, ...turned] : problems).some(
      all(...CONDITIONS.flatMap(([keys, test]) => (keys.test(key) ? test : []))),
    );
  const applies = ({ key }: Parameter): boolean =>
    kept.includes(key) || isRestricting(key, figure.problem) || (isRead(key, figure) && acts(key));
  return (parameters) => relevant(parameters, figure).filter(applies);
}
