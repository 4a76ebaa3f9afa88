// The light of the whole disc. The engine solves a few magnetic latitudes, each for many lines of sight and every
// wavelength, and this interpolates between them. So the wavelength, the mark and the dipole's axis move with no solve.

import type { Shown, Task } from "../../figure/schedule";
import type { Session } from "../../figure/session";
import type { ProblemInput, Ray, Solution } from "../../generated/types";
import { atmosphereOf, FIELD_NODES, type Figure } from "../../model/figure";
import { clamp, interpolate, round } from "../../model/numbers";
import { getPath, setPath } from "../../model/paths";
import { effective, numberAt, strengthKey } from "../../model/values";
import { offsetsOf } from "../panel";
import { directionOf, dot, inclinationOf, RADIANS } from "../projection";
import { firstProblem, survey } from "../survey";
import { type Dipole, dipoleOf, fieldAt, LIMB_MU, type Place, verticalAt } from "./sphere";

/** I, Q, U and V, with +Q along the limb. */
export type Stokes = [number, number, number, number];

export type Light = (place: Place) => Stokes;

/** The light is smooth in the inclination of a ray, but not in its μ at the centre of the disc. */
const MUS = [1, 0.92, 0.73, 0.52, 0.34, 0.2, 0.11, LIMB_MU];
const INCLINATIONS = MUS.map(inclinationOf);
const AZIMUTHS = 12;
/** From pole to pole, in degrees. Those to the equator are solved, and the others are their mirror images. */
const COLATITUDES = Array.from({ length: 13 }, (_, index) => 15 * index);
const SOLVED = COLATITUDES.filter((colatitude) => colatitude <= 90);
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
  const tangled = strength > 0 && effective(problem, "medium.field.turbulent") ? { turbulent: true } : {};
  const everywhere = ownField ? problem : withField(problem, strength, tangled);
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

/** The weights of the cubic through the four nodes around x, and the index of the first. */
function cubic(nodes: number[], x: number): { first: number; weights: number[] } {
  const first = clamp(nodes.findLastIndex((node) => node <= x) - 1, 0, nodes.length - 4);
  const near = nodes.slice(first, first + 4);
  const weights = near.map((node) =>
    near.reduce((product, other) => (other === node ? product : (product * (x - other)) / (node - other)), 1),
  );
  return { first, weights };
}

/** The weights of the Fourier series through an even number of evenly spaced azimuths. */
function periodic(azimuth: number): number[] {
  const weights: number[] = [];
  for (let index = 0; index < AZIMUTHS; index++) {
    const half = (azimuth * RADIANS) / 2 - (Math.PI * index) / AZIMUTHS;
    weights.push(Math.abs(Math.sin(half)) < 1e-9 ? 1 : Math.sin(AZIMUTHS * half) / (AZIMUTHS * Math.tan(half)));
  }
  return weights;
}

/** The Stokes parameters of each ray at a distance from the line's centre. Undefined if that is beyond the profiles. */
function raysOf(solution: Solution, offset: number): Stokes[] | undefined {
  const offsets = offsetsOf(solution);
  const points = [...offsets.keys()].sort((a, b) => (offsets[a] ?? 0) - (offsets[b] ?? 0));
  const sorted = points.map((point) => offsets[point] ?? 0);
  const place = interpolate(sorted, [...points.keys()], offset);
  if (place === undefined) return undefined;
  const [below = 0, above = 0] = [points[Math.floor(place)], points[Math.ceil(place)]];
  const at = (values: number[]): number =>
    (1 - (place % 1)) * (values[below] ?? 0) + (place % 1) * (values[above] ?? 0);
  return solution.rays.map(({ i, q, u, v }) => [at(i), at(q), at(u), at(v)]);
}

function add(sum: Stokes, weight: number, [i, q, u, v]: Stokes = [0, 0, 0, 0]): void {
  sum[0] += weight * i;
  sum[1] += weight * q;
  sum[2] += weight * u;
  sum[3] += weight * v;
}

/** A disc that is the same all round, from the rays at the first azimuth. */
function evenLight(rays: Stokes[]): Light {
  return ({ mu }) => {
    const sum: Stokes = [0, 0, 0, 0];
    const { first, weights } = cubic(INCLINATIONS, inclinationOf(Math.max(mu, LIMB_MU)));
    for (const [step, weight] of weights.entries()) add(sum, weight, rays[((first + step) * rays.length) / MUS.length]);
    return sum;
  };
}

/** The rays of one latitude, by μ and then azimuth. In the south, a mirror across the equator flips U and V. */
function latitudeOf(rays: Stokes[], southern: boolean): Stokes[] {
  const sides = rays.length / MUS.length;
  return Array.from({ length: MUS.length * AZIMUTHS }, (_, index): Stokes => {
    const side = southern ? (1.5 * AZIMUTHS - (index % AZIMUTHS)) % AZIMUTHS : index % AZIMUTHS;
    const [i, q, u, v] = rays[Math.floor(index / AZIMUTHS) * sides + (side % sides)] ?? [0, 0, 0, 0];
    return southern ? [i, q, -u, -v] : [i, q, u, v];
  });
}

function dipoleLight({ axis }: Dipole, north: Stokes[][]): Light {
  const table = COLATITUDES.map((colatitude, index) =>
    latitudeOf(north[Math.min(index, COLATITUDES.length - 1 - index)] ?? [], colatitude > 90),
  );
  return (place) => {
    const sum: Stokes = [0, 0, 0, 0];
    const down = cubic(COLATITUDES, inclinationOf(clamp(dot(axis, verticalAt(place)), -1, 1)));
    const out = cubic(INCLINATIONS, inclinationOf(Math.max(place.mu, LIMB_MU)));
    // The solved fields have the azimuth 0, so the ray turns in their place.
    const around = periodic(-directionOf(fieldAt(axis, place, 0)).azimuth);
    for (let corner = 0; corner < 16; corner++) {
      const [row, ring] = [corner >> 2, corner & 3];
      const weight = (down.weights[row] ?? 0) * (out.weights[ring] ?? 0);
      const [rays, start] = [table[down.first + row], (out.first + ring) * AZIMUTHS];
      for (let side = 0; side < AZIMUTHS; side++) add(sum, weight * (around[side] ?? 0), rays?.[start + side]);
    }
    return sum;
  };
}

/** The largest polarizations of a solution at any wavelength, as shares of I. */
interface Peaks {
  linear: number;
  circular: number;
}

const peaks = new WeakMap<Solution, Peaks>();
/** The outermost ticks lie about here. */
const TICKED_MU = 0.2;
/** A slab's far wings are all but dark, and what is dark may be strongly polarized. */
const DARK = 1e-3;

function peaksOf(solution: Solution): Peaks {
  const known = peaks.get(solution);
  if (known) return known;
  const found = { linear: 0, circular: 0 };
  for (const { i, q, u, v } of solution.rays.filter(({ mu }) => mu >= TICKED_MU)) {
    const least = DARK * Math.max(...i);
    for (const [point, intensity] of i.entries()) {
      if (intensity <= least) continue;
      found.linear = Math.max(found.linear, Math.hypot(q[point] ?? 0, u[point] ?? 0) / intensity);
      found.circular = Math.max(found.circular, Math.abs(v[point] ?? 0) / intensity);
    }
  }
  peaks.set(solution, found);
  return found;
}

export interface Sun extends Peaks {
  /** At the chosen wavelength. Undefined if that is beyond the profiles. */
  light?: Light;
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
  const at = ({ output }: Shown<"solve">): Stokes[] | undefined => raysOf(output, figure.view.at ?? 0);
  const [dipole, north, plain] = [dipoleOf(figure, firstProblem(figure)), shown.map(at), at(bare)];
  const all = [bare, ...shown].map(({ output }) => peaksOf(output));
  const reached = north.every((rays) => rays !== undefined) ? north : undefined;
  return {
    light: reached && (dipole ? dipoleLight(dipole, reached) : evenLight(reached[0] ?? [])),
    bare: plain && shown.some(({ output }) => output !== bare.output) ? evenLight(plain) : undefined,
    dipole,
    linear: Math.max(...all.map(({ linear }) => linear)),
    circular: Math.max(...all.map(({ circular }) => circular)),
    dimmed: [bare, ...shown].some(({ dimmed }) => dimmed),
  };
}
