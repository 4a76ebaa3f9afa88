// The light of the whole disc. The engine solves a few magnetic latitudes, each for many lines of sight and every
// wavelength, and the rest is interpolated. So the wavelength, the mark and the dipole's axis move with no solve.

import type { Shown, Task } from "../../figure/schedule";
import type { Session } from "../../figure/session";
import type { ProblemInput, Profiles, Ray, Solution } from "../../generated/types";
import { firstProblem } from "../../model/edit";
import { atmosphereOf, FIELD_NODES, type Figure } from "../../model/figure";
import { boundsOf, clamp, interpolate, round } from "../../model/numbers";
import { getPath, setPath } from "../../model/paths";
import { effective, numberAt, strengthKey } from "../../model/values";
import { offsetsOf } from "../panel";
import { RADIANS } from "../projection";
import { survey } from "../survey";
import {
  AZIMUTHS,
  circularOf,
  dipoleLight,
  evenLight,
  type Light,
  linearOf,
  MUS,
  SOLVED,
  type Stokes,
} from "./interpolation";
import { type Dipole, dipoleOf } from "./sphere";

const BARE = "disc without a field";

function raysAt(azimuths: number[]): Ray[] {
  return MUS.flatMap((mu) => azimuths.map((azimuth) => ({ mu, azimuth })));
}

function withField(problem: ProblemInput, strength: number, rest: object = {}): ProblemInput {
  const uniform = setPath(setPath(problem, FIELD_NODES, undefined), "medium.field", rest);
  return setPath(uniform, strengthKey(problem), strength);
}

/** Every slot has a job whatever the field, so that the last picture stays on show until the next is solved. */
export function discTasks(figure: Figure): Task[] {
  const problem = setPath(firstProblem(figure), "output.positiveQ", undefined);
  const [dipole, strength] = [dipoleOf(figure, problem), numberAt(problem, strengthKey(problem))];
  // A table can hold a field and a flow of its own.
  const ownField = getPath(problem, FIELD_NODES) ?? atmosphereOf(problem).table;
  const sameSide = raysAt([ownField ? numberAt(problem, "output.rays.0.azimuth") : 0]);
  const allSides = raysAt(Array.from({ length: AZIMUTHS }, (_, index) => (360 * index) / AZIMUTHS));
  const tangled = strength > 0 && effective(problem, "medium.field.turbulent");
  // A direction that has no effect is left out, so that it asks for no solve.
  const plain = withField(problem, strength, tangled ? { turbulent: true } : {});
  const everywhere = ownField || (strength > 0 && !tangled) ? problem : plain;
  const latitudes = SOLVED.map((colatitude) => {
    const slot = `disc ${colatitude}`;
    if (!dipole) return survey(slot, everywhere, sameSide);
    const [radial, level] = [Math.cos(colatitude * RADIANS), Math.sin(colatitude * RADIANS) / 2];
    const inclination = round(Math.atan2(level, radial) / RADIANS, 6);
    return survey(
      slot,
      withField(problem, round(dipole.polar * Math.hypot(radial, level), 6), { inclination }),
      allSides,
    );
  });
  return [survey(BARE, withField(problem, 0), sameSide), ...latitudes];
}

/** The nearest to a distance from the line's centre that a solution reaches. */
function reached(solution: Solution, offset: number): number {
  return clamp(offset, ...boundsOf(offsetsOf(solution)));
}

/** The Stokes parameters of each ray there. A problem may list its wavelengths in any order. */
function raysOf(solution: Solution, offset: number): Stokes[] {
  const offsets = offsetsOf(solution);
  const points = [...offsets.keys()].sort((a, b) => (offsets[a] ?? 0) - (offsets[b] ?? 0));
  const sorted = points.map((point) => offsets[point] ?? 0);
  const place = interpolate(sorted, [...points.keys()], reached(solution, offset)) ?? 0;
  const [below = 0, above = 0] = [points[Math.floor(place)], points[Math.ceil(place)]];
  const at = (values: number[]): number =>
    (1 - (place % 1)) * (values[below] ?? 0) + (place % 1) * (values[above] ?? 0);
  return solution.rays.map(({ i, q, u, v }) => [at(i), at(q), at(u), at(v)]);
}

/** The largest polarizations, as shares of I. */
interface Peaks {
  linear: number;
  circular: number;
}

/** The outermost ticks lie about here. */
const TICKED_MU = 0.2;
/** A slab's far wings are all but dark, and may be so strongly polarized that the core would have no ticks beside them. */
const DARK = 0.02;

function largest(all: Peaks[]): Peaks {
  const of = (kind: keyof Peaks): number => all.reduce((most, peaks) => Math.max(most, peaks[kind]), 0);
  return { linear: of("linear"), circular: of("circular") };
}

function degreesOf(stokes: Stokes): Peaks {
  return { linear: linearOf(stokes).degree, circular: Math.abs(circularOf(stokes)) };
}

const known = new WeakMap<Solution, Peaks>();

/** Over the chosen wavelength, and all those that are not dark. */
function peaksOf(solution: Solution, offset: number): Peaks {
  const isTicked = (_: unknown, ray: number): boolean => (solution.rays[ray]?.mu ?? 0) >= TICKED_MU;
  const lit = ({ i, q, u, v }: Profiles): Peaks[] => {
    const least = DARK * Math.max(...i);
    return i.flatMap((own, point) =>
      own > least ? degreesOf([own, q[point] ?? 0, u[point] ?? 0, v[point] ?? 0]) : [],
    );
  };
  const overall = known.get(solution) ?? largest(solution.rays.filter(isTicked).flatMap(lit));
  known.set(solution, overall);
  return largest([overall, ...raysOf(solution, offset).filter(isTicked).map(degreesOf)]);
}

export interface Sun extends Peaks {
  /** The chosen distance from the line's centre, or the nearest to it that was solved. */
  offset: number;
  light: Light;
  /** The same with no field, if there is one. */
  bare?: Light;
  dipole?: Dipole;
  dimmed: boolean;
}

/** Undefined until the first solve is done. */
export function sunOf(figure: Figure, { schedule }: Session): Sun | undefined {
  const bare = schedule.get<"solve">(BARE);
  if (!bare) return undefined;
  // What a slot has left over from another line is of no use beside the others.
  const isAlike = ({ output }: Shown<"solve">): boolean => output.lineCentre === bare.output.lineCentre;
  const slots = SOLVED.map((colatitude) => schedule.get<"solve">(`disc ${colatitude}`));
  const shown = slots.map((slot) => (slot && isAlike(slot) ? slot : { ...bare, dimmed: true }));
  const [dipole, chosen] = [dipoleOf(figure, firstProblem(figure)), figure.view.at ?? 0];
  const offset = reached(shown[0]?.output ?? bare.output, chosen);
  const north = shown.map(({ output }) => raysOf(output, offset));
  return {
    offset,
    light: dipole ? dipoleLight(dipole, north) : evenLight(north[0] ?? []),
    bare: shown.some(({ output }) => output !== bare.output) ? evenLight(raysOf(bare.output, offset)) : undefined,
    dipole,
    ...largest([bare, ...shown].map(({ output }) => peaksOf(output, offset))),
    dimmed: [bare, ...shown].some(({ dimmed }) => dimmed),
  };
}
