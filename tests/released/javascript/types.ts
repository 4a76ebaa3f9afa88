// Never edited: see program.ts. Every type that the package exports, in Node and in browsers. This is only compiled.

import type * as S from "stokeslab";
import { alike, data, keys, same } from "./pins.js";

same<S.Accuracy, "draft" | "standard" | "fine">(true);
same<S.Bottom, "open" | "thermal">(true);
same<S.FormalSolver, "galerkin" | "delo-linear" | "delopar" | "delo-parabolic">(true);
same<S.LineName, "ca-i-4227" | "sr-i-4607" | "mg-ii-k" | "ca-ii-k">(true);
same<S.LowerLevel, "unpolarized" | "polarized" | "corrected" | "corrected-stokes">(true);
same<
  S.Magnetic,
  "hanle-zeeman" | "hanle" | "hanle-cutoff" | "hanle-square" | "hanle-domains" | "hanle-angular-domains"
>(true);
same<S.MapFunction, "r-ii" | "r-iii">(true);
same<S.Method, "auto" | "lambda" | "core-wing" | "frequency-by-frequency" | "gmres" | "bicgstab" | "crd-gmres">(true);
same<S.Model, "fal-c">(true);
same<S.OpticalDepth, "trapezoidal" | "parabolic" | "forward-parabolic" | "cubic" | "spline" | "hermite" | "bezier">(
  true,
);
same<S.PositiveQ, "limb" | "radial">(true);
same<S.Redistribution, "angle-averaged" | "angle-dependent" | "complete">(true);
same<S.Sides, "top" | "bottom" | "both">(true);
same<S.StoppingRule, "error" | "residual">(true);
same<S.TypeThree, "complete" | "hummer">(true);
alike<S.Line, S.LineName | S.LineConstants>(true);
alike<S.Medium, S.Slab | S.Atmosphere>(true);

data<
  S.Atmosphere,
  {
    continuumOnly: boolean;
    depolarizingFraction: number;
    field?: S.AtmosphereField;
    kind: "atmosphere";
    line?: S.Line;
    model?: S.Model;
    table?: string;
    velocityGradient: number;
  }
>(true);
data<S.AtmosphereField, { azimuth: number; gauss: number; inclination: number; turbulent: boolean }>(true);
data<S.Convergence, { errors: number[]; order?: number }>(true);
data<
  S.DepthProfile,
  {
    anisotropy: number[];
    at: number;
    meanIntensity: number[];
    polarizedSource: number[];
    source: number[];
  }
>(true);
data<S.DepthScale, { heights: number[]; tau: number[] }>(true);
data<S.Effects, { hanle: boolean; magnetoOptical: boolean; zeeman: boolean }>(true);
data<S.ErrorEstimate, { grid: string; i: number; p: number }>(true);
data<
  S.GridSizes,
  {
    azimuths: number;
    depths: number;
    frequencies: number;
    inclinations: number;
    legendreDegree: number;
  }
>(true);
data<S.Illumination, { intensity: number; mu: number; polarization: number; sides: S.Sides }>(true);
data<S.Interior, { levels?: S.Levels; position: number[]; profiles: S.DepthProfile[] }>(true);
data<
  S.Levels,
  {
    lowerAlignment: number[];
    lowerPopulations: number[][];
    upperAlignment: number[];
    upperPopulations: number[][];
  }
>(true);
data<S.LineConstants, { einsteinA: number; mass: number; wavelength: number }>(true);
data<
  S.MapRequest,
  {
    angle?: number;
    cutoff: number;
    damping: number;
    extent: number;
    function: S.MapFunction;
    magnetic: S.Magnetic;
    points: number;
  }
>(true);
data<
  S.Numerics,
  {
    accuracy: S.Accuracy;
    azimuths?: number;
    depths?: number;
    estimateError: boolean;
    formalSolver?: S.FormalSolver;
    frequencies?: number;
    inclinations?: number;
    legendreDegree?: number;
    maxIterations?: number;
    opticalDepth?: S.OpticalDepth;
    solver: S.Method;
    stoppingRule: S.StoppingRule;
    tolerance?: number;
  }
>(true);
data<
  S.Output,
  {
    depthAt?: number[];
    frequencies?: number[];
    positiveQ: S.PositiveQ;
    rays: S.Ray[];
    wavelengths?: number[];
  }
>(true);
data<S.PointErrors, { i: number[]; p: number[] }>(true);
data<
  S.Problem,
  {
    medium: S.Medium;
    numerics: S.Numerics;
    output: S.Output;
    scattering: S.Scattering;
    transition?: S.Transition;
    version: number;
  }
>(true);
data<
  S.Profiles,
  {
    azimuth: number;
    error?: S.PointErrors;
    formationHeight?: number[];
    i: number[];
    mu: number;
    q: number[];
    u: number[];
    v: number[];
    vanishing?: S.Vanishing[];
  }
>(true);
data<S.Progress, { fraction: number; iteration: number; residual: number }>(true);
data<S.Ray, { azimuth: number; mu: number }>(true);
data<S.RedistributionMap, { domains: number[][]; frequencies: number[]; values: number[][] }>(true);
data<
  S.Scattering,
  {
    cutoff: number;
    effects: S.Effects;
    lowerLevel: S.LowerLevel;
    magnetic: S.Magnetic;
    orders?: number;
    redistribution: S.Redistribution;
    typeThree: S.TypeThree;
  }
>(true);
data<
  S.SchemeStudy,
  {
    negative: boolean[];
    opticalDepth: S.OpticalDepth;
    scales: S.DepthScale[];
    tau: S.Convergence;
  }
>(true);
data<
  S.Slab,
  {
    bottom: S.Bottom;
    continuumRatio: number;
    damping: number;
    depolarizingFraction: number;
    elasticRatio: number;
    epsilon: number;
    field?: S.SlabField;
    illumination?: S.Illumination;
    kind: "slab";
    lowerDepolarizingRatio: number;
    planck: number;
    planckSlope: number;
    thickness: number;
  }
>(true);
data<
  S.SlabField,
  {
    azimuth: number;
    hanle?: number;
    inclination: number;
    splitting?: number;
    turbulent: boolean;
  }
>(true);
data<
  S.Solution,
  {
    airWavelengths?: number[];
    converged: boolean;
    depth?: S.Interior;
    error?: S.ErrorEstimate;
    frequencies?: number[];
    grid: S.GridSizes;
    iterations: number;
    lineCentre?: number;
    rays: S.Profiles[];
    residuals: number[];
    version: number;
    warnings: string[];
    wavelengths?: number[];
  }
>(true);
data<
  S.SolverStudy,
  {
    formalSolver: S.FormalSolver;
    i: S.Convergence;
    opticalDepth?: S.OpticalDepth;
    profiles: S.Profiles[];
    q: S.Convergence;
    u: S.Convergence;
    v: S.Convergence;
  }
>(true);
data<
  S.Study,
  {
    converged: boolean;
    depths: number[];
    reference: S.Profiles[];
    referenceScale: S.DepthScale;
    runs: S.SolverStudy[];
    schemes: S.SchemeStudy[];
    wavelengths: number[];
  }
>(true);
data<
  S.StudyRequest,
  {
    formalSolvers: S.FormalSolver[];
    levels: number;
    opticalDepths: S.OpticalDepth[];
    problem: S.Problem;
    top?: number;
  }
>(true);
data<
  S.TableContents,
  {
    columns: Record<string, number[]>;
    line?: S.LineConstants;
    transition?: S.Transition;
    warnings: string[];
  }
>(true);
data<S.Transition, { lowerJ: number; lowerLande: number; upperJ: number; upperLande: number }>(true);
data<S.Vanishing, { reason: string; stokes: string }>(true);

type Sparse<T> = T extends (infer Item)[]
  ? Sparse<Item>[]
  : T extends object
    ? { [Key in keyof T]?: Sparse<T[Key]> }
    : T;

same<S.Sparse<{ a: { b: number }[]; c: "d" | { e: 1 } }>, { a?: { b?: number }[]; c?: "d" | { e?: 1 } }>(true);
alike<S.ProblemInput, Sparse<S.Problem>>(true);
alike<keyof S.ProblemInput, keyof S.Problem>(true);
alike<S.Result, S.Solution & { threads: number }>(true);
keys<S.SolveOptions, { signal?: AbortSignal; onProgress?: (progress: S.Progress) => void }>(true);
alike<typeof S.solve, (problem: S.ProblemInput, options?: S.SolveOptions) => Promise<S.Result>>(true);
keys<S.ProblemError, { readonly name: "ProblemError"; readonly key: string; message: string }>(true);
keys<S.EngineError, { readonly name: "EngineError"; message: string }>(true);

/** A `kind` narrows a medium, and a name tells a built-in line from constants. */
export function describe(medium: S.Medium): number | string | undefined {
  switch (medium.kind) {
    case "slab":
      return medium.thickness;
    case "atmosphere":
      return typeof medium.line === "object" ? medium.line.einsteinA : medium.line;
    default:
      return medium satisfies never;
  }
}

export const inputs: S.ProblemInput[] = [
  {},
  { medium: {}, transition: {}, scattering: { effects: {} }, numerics: {}, output: { rays: [{}] } },
  { medium: { thickness: 1, field: { hanle: 1 }, illumination: {} } },
  { medium: { kind: "atmosphere", line: { mass: 40 }, field: { gauss: 1 } } },
  // @ts-expect-error
  { medium: { thicknes: 1 } },
  // @ts-expect-error
  { numerics: { solver: "nothing" } },
];
