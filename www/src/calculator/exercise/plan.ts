// A lecturer's choices, where they start, and the exercise that they make.

import { exerciseOf, lockOf, withValues } from "../../fitting/exercise/draws";
import { canHide, faultOf } from "../../fitting/exercise/faults";
import { freeable } from "../../fitting/keys";
import { NOISE, POINTS, SHORTEST_IN_AIR, unsampled } from "../../fitting/simulation";
import type { ProblemInput, Solution } from "../../generated/types";
import { writeFigure } from "../../model/attributes";
import { firstProblem } from "../../model/edit";
import { type Figure, type HiddenRange, kindOf, type Simulation, STOKES, type Stokes } from "../../model/figure";
import { boundsOf, clamp, round } from "../../model/numbers";
import type { Parameter } from "../../model/parameter";
import { setPath } from "../../model/paths";
import { numberAt, strengthKey } from "../../model/values";

/** What a student may do after fitting by hand. */
export type Help = "none" | "fit" | "truth";

export interface Plan {
  problem: ProblemInput;
  hidden: Record<string, HiddenRange>;
  signals: Stokes[];
  noise: number;
  window: [number, number];
  points: number;
  help: Help;
  password: string;
  /** That of the exercise that was open, whose password the lecturer has to type again. */
  lock?: string;
}

/** The strongest polarization starts at so many times the noise. */
const SIGNAL_TO_NOISE = 100;
/** The window starts where the profiles stand out by this share of their most. */
const NOTICEABLE = 0.1;
/** Of a student's slider: the ratio of its ends up to which it is linear, and its steps then, as fine as a draw's. */
const [WIDEST_LINEAR, LEAST_STEPS] = [20, 200];

export function bare(problem: ProblemInput): Figure {
  return { problem, curves: [], panels: [], view: {}, sweep: {}, study: {} };
}

export function hideable(problem: ProblemInput): Parameter[] {
  return freeable(bare(problem)).filter(({ key }) => canHide(key));
}

/** The problem of the first curve, or of the exercise that is open, with nothing asked of it but its profiles. */
export function problemFor(figure: Figure): ProblemInput {
  const problem = exerciseOf(figure)?.problem ?? firstProblem(figure);
  const extras = ["output.ambiguities", "output.responses", "output.responseMaps", "numerics.estimateError"];
  return extras.reduce((rest, key) => setPath(rest, key, undefined), unsampled(problem));
}

/** About the figure's own value, within the slider's reach. */
export function rangeFor({ key, slider = { min: 0, max: 1 } }: Parameter, problem: ProblemInput): HiddenRange {
  const { min, max, step } = slider;
  const value = numberAt(problem, key);
  if (!step) {
    const middle = value > 0 ? value : Math.sqrt(min * max);
    const [low, high] = [round(middle / 2, 2), round(Math.min(2 * middle, Math.max(max, middle)), 2)];
    return [low, high, "log"];
  }
  const middle = clamp(value, min, max);
  const stepped = (end: number): number => round(clamp(step * Math.round(end / step), min, max), 6);
  const reach = (max - min) / (key.endsWith("azimuth") ? 9 : 6);
  return [stepped(middle - reach), stepped(middle + reach)];
}

function positionsOf({ airWavelengths, wavelengths, frequencies }: Solution): number[] {
  return airWavelengths ?? wavelengths ?? frequencies ?? [];
}

/** The figure's zoom, or else the stretch in which the profiles have something to show, with a margin. */
function windowOf({ view }: Figure, solution: Solution): [number, number] {
  const positions = positionsOf(solution);
  const [first, last] = boundsOf(positions);
  const onScale = view.wavelengths !== "vacuum" || first < SHORTEST_IN_AIR;
  const zoom = onScale && view.range && view.range[0] < last && view.range[1] > first ? view.range : undefined;
  // Changes from point to point: the engine's points crowd where there is structure, so smooth far wings count little.
  const busy = solution.rays.flatMap((ray) =>
    STOKES.flatMap((stokes) => {
      const slopes = positions.slice(1).map((at, point) => {
        const [before = 0, after = 0] = ray[stokes].slice(point);
        return Math.abs((after - before) / (at - (positions[point] ?? 0)));
      });
      const least = Math.max(NOTICEABLE * boundsOf(slopes)[1], 1e-9 * boundsOf(ray.i)[1]);
      return slopes.flatMap((slope, point) => (slope > least ? positions.slice(point, point + 2) : []));
    }),
  );
  const [low, high] = busy.length ? boundsOf(busy) : [first, last];
  const [from, to] = zoom ?? [Math.max(first, low - (high - low) / 2), Math.min(last, high + (high - low) / 2)];
  const decimals = clamp(1 - Math.floor(Math.log10(to - from) - 0.3), 0, 9);
  return [Number(from.toFixed(decimals)), Number(to.toFixed(decimals))];
}

function noiseOf({ rays }: Solution): number {
  const shares = rays.map(({ i, q, u, v }) => boundsOf([...q, ...u, ...v].map(Math.abs))[1] / boundsOf(i)[1]);
  const strongest = Math.max(...shares);
  return strongest > 1e-6 ? round(strongest / SIGNAL_TO_NOISE, 1) : NOISE;
}

/** Easy to copy by hand: no letters that look like digits. */
function newPassword(): string {
  const letters = "abcdefghjkmnpqrstuvwxyz23456789";
  const drawn = [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => letters[byte % letters.length]).join("");
  return `${drawn.slice(0, 4)}-${drawn.slice(4)}`;
}

/** The field; or in a slab that has none, and may not be able to, the destruction probability or the thickness. */
function firstHidden(problem: ProblemInput): Parameter[] {
  const isBare = kindOf(problem) === "slab" && numberAt(problem, strengthKey(problem)) === 0;
  const ofSlab = numberAt(problem, "medium.epsilon") ? /^medium\.epsilon/ : /^medium\.thickness/;
  const wanted = isBare ? ofSlab : /^medium\.field(Nodes\.0)?\.(?!height)/;
  return hideable(problem).filter(({ key }) => wanted.test(key));
}

/** `solution` is that of `problemFor(figure)`. */
export function firstPlan(figure: Figure, solution: Solution): Plan {
  const problem = problemFor(figure);
  const ranges = firstHidden(problem).map((each) => [each.key, rangeFor(each, problem)]);
  const hidesField = ranges.some(([key]) => String(key).includes("field"));
  const signals = STOKES.filter((stokes) => hidesField || solution.rays.some((ray) => ray[stokes].some(Boolean)));
  const plan: Plan = {
    ...{ problem, hidden: Object.fromEntries(ranges), signals, noise: noiseOf(solution) },
    ...{ window: windowOf(figure, solution), points: POINTS, help: "fit", password: newPassword() },
  };
  const open = exerciseOf(figure);
  if (!open || faultOf(open)) return plan;
  const { hidden, noise = NOISE, window = plan.window, points = POINTS, lock, reveal } = open;
  return {
    ...{ ...plan, hidden, noise, window, points, lock },
    signals: STOKES.filter((stokes) => figure.fit?.weights?.[stokes] !== 0),
    help: reveal ? "truth" : figure.panels.includes("fit") ? "fit" : "none",
    password: typeof reveal === "string" ? reveal : lock ? "" : plan.password,
  };
}

export function simulationOf({ hidden, noise, window, points, help, password }: Plan, seed?: string): Simulation {
  return {
    hidden,
    noise,
    window,
    points,
    lock: lockOf(password),
    reveal: help === "truth" ? password : undefined,
    seed,
  };
}

/** A slider over the range, in steps that are fine enough to fit by. Over many decades it stays logarithmic. */
function controlFor(key: string, [low, high, spacing]: HiddenRange): string {
  if (spacing && high > WIDEST_LINEAR * low) return `${key}:${low}:${high}`;
  const step = Number(`1e${Math.floor(Math.log10((high - low) / LEAST_STEPS))}`);
  return `${key}:${low}:${high}:${step}`;
}

/** The attributes of the exercise. Every student starts from the figure's own values, brought within their ranges. */
export function attributesOf(plan: Plan, seed?: string): Record<string, string> {
  const { problem, hidden, signals, help } = plan;
  const ranges = Object.entries(hidden);
  const start = ranges.map(([key, [low, high]]) => [key, clamp(numberAt(problem, key), low, high)]);
  const unseen = STOKES.filter((stokes) => !signals.includes(stokes)).map((stokes) => [stokes, 0]);
  const figure: Figure = {
    ...bare(withValues(problem, Object.fromEntries(start))),
    panels: [
      ...STOKES.filter((stokes) => signals.includes(stokes)),
      "residuals",
      ...(help === "none" ? [] : (["fit"] as const)),
    ],
    view: { axis: "linear" },
    simulation: simulationOf(plan, seed),
    fit: unseen.length ? { weights: Object.fromEntries(unseen) } : undefined,
  };
  return { ...writeFigure(figure), controls: ranges.map(([key, range]) => controlFor(key, range)).join(" ") };
}
