// A program written against release 0.1.0 (commit 30a31d5) of the npm package, which every later release must compile
// and run. tests/browser/released.spec.ts does that, in Node and in Chromium.
//
// Never edit the files of this folder. If one fails, the package has broken its users' programs: mend the package.

import { EngineError, type Problem, ProblemError, type ProblemInput, type Progress, solve } from "stokeslab";
import schema from "stokeslab/problem.schema.json" with { type: "json" };

const passed: string[] = [];

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`It is no longer true that ${claim}.`);
  passed.push(claim);
}

const SLAB: Problem = {
  version: 1,
  medium: {
    kind: "slab",
    thickness: 20,
    damping: 0.002,
    epsilon: 0.01,
    continuumRatio: 1e-4,
    elasticRatio: 0.3,
    depolarizingFraction: 0.4,
    lowerDepolarizingRatio: 0.6,
    planck: 2,
    planckSlope: 0.05,
    bottom: "thermal",
    field: { hanle: 1.5, inclination: 30, azimuth: 10, turbulent: false },
    illumination: { sides: "both", mu: 0.7, intensity: 3, polarization: 0.1 },
  },
  transition: { lowerJ: 0.5, upperJ: 1.5, lowerLande: 2, upperLande: 1.25 },
  scattering: {
    redistribution: "angle-dependent",
    typeThree: "hummer",
    magnetic: "hanle-cutoff",
    cutoff: 2.5,
    orders: 3,
    lowerLevel: "unpolarized",
    effects: { hanle: true, zeeman: false, magnetoOptical: false },
  },
  numerics: {
    accuracy: "draft",
    depths: 41,
    frequencies: 32,
    inclinations: 6,
    azimuths: 4,
    legendreDegree: 2,
    formalSolver: "delopar",
    opticalDepth: "spline",
    solver: "gmres",
    stoppingRule: "residual",
    tolerance: 2e-4,
    maxIterations: 150,
    estimateError: false,
  },
  output: { rays: [{ mu: 0.3, azimuth: 20 }], positiveQ: "radial", frequencies: [0, 2], depthAt: [1] },
};

const LEVELS: ProblemInput = {
  medium: { thickness: 10, field: { splitting: 0 } },
  transition: { lowerJ: 1, upperJ: 1 },
  scattering: { redistribution: "complete", lowerLevel: "polarized" },
  numerics: { accuracy: "draft", estimateError: true },
  output: { frequencies: [0], depthAt: [0] },
};

const SUN: ProblemInput = {
  medium: { kind: "atmosphere", model: "fal-c", line: "sr-i-4607", field: { gauss: 0 }, velocityGradient: 0 },
  scattering: { redistribution: "complete" },
  numerics: { accuracy: "draft" },
  output: { wavelengths: [4608.6] },
};

const OWN_TABLE: ProblemInput = {
  medium: {
    kind: "atmosphere",
    continuumOnly: true,
    line: { wavelength: 5000, einsteinA: 1e8, mass: 40 },
    table: `height_km,temperature_K,microturbulence_km_s,lower_population_cm3,inelastic_rate_s,elastic_rate_s,\
continuum_absorption_cm,continuum_scattering_cm,continuum_emissivity
500,4500,2,1e6,1e4,1e7,1e-10,1e-11,1e-15
0,6000,1,1e8,1e6,1e9,1e-6,1e-9,1e-11`,
  },
  numerics: { accuracy: "draft" },
};

/** Whether `value` has all that `sample` has, of the same kinds. Lists must be plain arrays. */
function isLike(value: unknown, sample: unknown): boolean {
  if (typeof value !== typeof sample || Array.isArray(value) !== Array.isArray(sample) || value === null) return false;
  if (typeof sample !== "object" || sample === null) return true;
  return Object.entries(sample).every(([key, inner]) => isLike(Reflect.get(Object(value), key), inner));
}

function namesIn(value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [];
  return [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(namesIn)];
}

const near = (value: number | undefined, released: number): boolean => Math.abs(Number(value) / released - 1) < 0.2;
const rejection = (promise: Promise<unknown>): Promise<unknown> =>
  promise.then(
    () => undefined,
    (reason) => reason,
  );

async function results(): Promise<void> {
  const heard: Progress[] = [];
  const slab = await solve(SLAB, { onProgress: (progress) => heard.push(progress) });
  const [ray] = slab.rays;
  check("a problem with every key converges", slab.converged && slab.version === 1 && slab.threads >= 1);
  check("the units and signs hold", near(ray?.i[0], 4.13) && near(ray?.q[0], -0.0388) && near(ray?.u[0], -0.0357));
  check("progress is reported", isLike(heard, [{ iteration: 0, residual: 0, fraction: 0 }]));
  check("what does not apply is left out", !("wavelengths" in slab) && !("error" in slab));

  const [levels, sun, own] = await Promise.all([solve(LEVELS), solve(SUN, {}), solve(OWN_TABLE)]);
  const profiles = { mu: 0, azimuth: 0, i: [0], q: [0], u: [0], v: [0] };
  const grid = { depths: 0, frequencies: 0, inclinations: 0, azimuths: 0, legendreDegree: 0 };
  const common = { version: 0, converged: true, iterations: 0, residuals: [0], warnings: [], grid, threads: 0 };
  check(
    "a slab's result has its keys",
    isLike(levels, {
      ...common,
      frequencies: [0],
      rays: [{ ...profiles, vanishing: [{ stokes: "", reason: "" }], error: { i: [0], p: [0] } }],
      depth: {
        position: [0],
        profiles: [{ at: 0, source: [0], polarizedSource: [0], meanIntensity: [0], anisotropy: [0] }],
        levels: { lowerAlignment: [0], upperAlignment: [0], lowerPopulations: [[0]], upperPopulations: [[0]] },
      },
      error: { i: 0, p: 0, grid: "" },
    }),
  );
  check(
    "an atmosphere's result has its keys",
    isLike(sun, {
      ...common,
      wavelengths: [0],
      airWavelengths: [0],
      lineCentre: 0,
      rays: [{ ...profiles, formationHeight: [0] }],
    }),
  );
  check("calls at once get their own results", near(sun.rays[0]?.q[0], 1.36e-7) && own.lineCentre === 5000);
  check("a result is plain data", isLike(JSON.parse(JSON.stringify(structuredClone(levels))), levels));
}

async function failures(): Promise<void> {
  const refusal = await rejection(solve({ medium: { epsilon: 2 } }));
  check("a refusal is a ProblemError", refusal instanceof ProblemError && !(refusal instanceof EngineError));
  const { name, key, message } = refusal as ProblemError;
  check("a refusal names its key", name === "ProblemError" && key === "medium.epsilon" && message.includes(key));

  const [made, stopped]: [ProblemError, Error] = [new ProblemError("why", "where"), new EngineError("why")];
  check("a program can make a ProblemError", made instanceof Error && made.message === "why" && made.key === "where");
  check("a program can make an EngineError", stopped.name === "EngineError" && stopped.message === "why");

  const reason = new Error("enough");
  const early = await rejection(solve({}, { signal: AbortSignal.abort(reason) }));
  check("an aborted signal rejects with its reason", early === reason);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(reason) };
  check("a solve can be aborted as it goes", (await rejection(solve(SLAB, options))) === reason);

  const stalled = await solve({ numerics: { accuracy: "draft", solver: "lambda", maxIterations: 2 } });
  check("a solve that does not converge is no error", !stalled.converged && stalled.iterations === 2);
}

const described = namesIn(schema);
const names = namesIn([SLAB, LEVELS, SUN, OWN_TABLE, { $schema: "" }]);
check(
  "the schema has every key",
  names.every((name) => described.includes(name)),
);
await results();
await failures();
console.log(`${passed.length} claims hold`);
