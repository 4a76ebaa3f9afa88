// From the rays that were solved to the light at any place of the disc.

import { clamp } from "../../model/numbers";
import { directionOf, dot, inclinationOf, RADIANS } from "../projection";
import { type Dipole, fieldAt, LIMB_MU, type Place, verticalAt } from "./sphere";

/** I, Q, U and V, with +Q along the limb. */
export type Stokes = [number, number, number, number];

/** The degree of linear polarization, and its direction in radians anticlockwise from the limb. */
export function linearOf([i, q, u]: Stokes): { degree: number; turn: number } {
  return { degree: i > 0 ? Math.hypot(q, u) / i : 0, turn: Math.atan2(u, q) / 2 };
}

export function circularOf([i, , , v]: Stokes): number {
  return i > 0 ? v / i : 0;
}

export type Light = (place: Place) => Stokes;

/** The light is smooth in the inclination of a ray, but not in its μ at the centre of the disc. */
export const MUS = [1, 0.98, 0.92, 0.83, 0.7, 0.55, 0.38, 0.22, 0.11, LIMB_MU];
const INCLINATIONS = MUS.map(inclinationOf);
export const AZIMUTHS = 12;
/** In degrees from the pole. They are closer at the equator, where the field turns fastest. */
export const SOLVED = [0, 16, 32, 46, 59, 70, 80, 90];
/** The southern ones are mirror images. */
const COLATITUDES = [
  ...SOLVED,
  ...SOLVED.map((colatitude) => 180 - colatitude)
    .reverse()
    .slice(1),
];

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
  const sine = Math.sin((AZIMUTHS * azimuth * RADIANS) / 2);
  for (let index = 0; index < AZIMUTHS; index++) {
    const tangent = Math.tan((azimuth * RADIANS) / 2 - (Math.PI * index) / AZIMUTHS);
    weights.push(Math.abs(tangent) < 1e-7 ? 1 : (index % 2 ? -sine : sine) / (AZIMUTHS * tangent));
  }
  return weights;
}

/** ln I and the shares of I, which are smooth even where a thin slab's light grows as 1/μ. */
function smoothed(rays: Stokes[]): Stokes[] {
  const faintest = Math.max(1e-6 * Math.max(...rays.map(([i]) => i)), Number.MIN_VALUE);
  return rays.map(([i, q, u, v]) =>
    i > faintest ? [Math.log(i), q / i, u / i, v / i] : [Math.log(faintest), 0, 0, 0],
  );
}

function restored([logarithm, q, u, v]: Stokes): Stokes {
  const i = logarithm > -700 ? Math.exp(logarithm) : 0;
  return [i, i * q, i * u, i * v];
}

/** Adds one ray of a table. This runs about 200,000 times a frame, so it takes no array apart. */
function add(sum: Stokes, weight: number, table: Float64Array, ray: number): void {
  sum[0] += weight * (table[4 * ray] as number);
  sum[1] += weight * (table[4 * ray + 1] as number);
  sum[2] += weight * (table[4 * ray + 2] as number);
  sum[3] += weight * (table[4 * ray + 3] as number);
}

/** A disc that is the same all round, from the rays at the first azimuth. */
export function evenLight(solved: Stokes[]): Light {
  const table = Float64Array.from(smoothed(solved).flat());
  return ({ mu }) => {
    const sum: Stokes = [0, 0, 0, 0];
    const { first, weights } = cubic(INCLINATIONS, inclinationOf(Math.max(mu, LIMB_MU)));
    for (const [step, weight] of weights.entries())
      add(sum, weight, table, ((first + step) * solved.length) / MUS.length);
    return restored(sum);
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

export function dipoleLight({ axis }: Dipole, north: Stokes[][]): Light {
  const latitudes = COLATITUDES.flatMap((colatitude, index) =>
    latitudeOf(smoothed(north[Math.min(index, COLATITUDES.length - 1 - index)] ?? []), colatitude > 90),
  );
  const table = Float64Array.from(latitudes.flat());
  return (place) => {
    const sum: Stokes = [0, 0, 0, 0];
    const down = cubic(COLATITUDES, inclinationOf(clamp(dot(axis, verticalAt(place)), -1, 1)));
    const out = cubic(INCLINATIONS, inclinationOf(Math.max(place.mu, LIMB_MU)));
    // The solved fields have the azimuth 0, so the ray turns in their place.
    const around = periodic(-directionOf(fieldAt(axis, place, 0)).azimuth);
    for (let row = 0; row < 4; row++) {
      for (let ring = 0; ring < 4; ring++) {
        const weight = (down.weights[row] as number) * (out.weights[ring] as number);
        const start = ((down.first + row) * MUS.length + out.first + ring) * AZIMUTHS;
        for (let side = 0; side < AZIMUTHS; side++) add(sum, weight * (around[side] as number), table, start + side);
      }
    }
    return restored(sum);
  };
}
