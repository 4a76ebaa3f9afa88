// What the benchmarks time, and the targets. A target is the most that a run may take, as a share of its peer's time.

const field = { hanle: 1, inclination: 30, azimuth: 0 };
export const opening = (changes = {}, mu = 0.11) => ({
  medium: { thickness: 1e4, field: { ...field, ...changes } },
  scattering: { magnetic: "hanle-domains" },
  output: { rays: [{ mu }] },
});
const atmosphere = (line, field) => ({ kind: "atmosphere", model: "fal-c", line, field });

const magnesium = (redistribution) => ({
  medium: atmosphere("mg-ii-k"),
  scattering: { redistribution },
  numerics: { depths: 82, frequencies: 101, inclinations: 12, tolerance: 1e-5 },
});
export const calcium = (numerics = {}) => ({
  medium: atmosphere("ca-i-4227", { gauss: 20, inclination: 60, azimuth: 30 }),
  numerics,
});
export const benedusi = (numerics = {}) => ({
  medium: atmosphere("ca-i-4227", { gauss: 10, inclination: 90 }),
  scattering: { redistribution: "angle-dependent" },
  numerics: {
    depths: 70,
    frequencies: 99,
    inclinations: 12,
    azimuths: 8,
    stoppingRule: "residual",
    tolerance: 1e-5,
    ...numerics,
  },
  output: { rays: [{ mu: 0.17 }] },
});
// The paper's 7 μ and 39 frequencies are taken as those of one hemisphere and one wing.
const sampoorna = (orders) => ({
  medium: { thickness: 1e4, field },
  scattering: { redistribution: "angle-dependent", magnetic: "hanle-cutoff", orders },
  numerics: { depths: 41, frequencies: 78, inclinations: 14, azimuths: 8 },
});
const prominence = (line, k) => ({
  medium: { kind: "cloud", line, field: { gauss: 1.5 ** (k % 20) / 10, inclination: 60, azimuth: 30 } },
  output: { rays: [{ mu: 0 }] },
});

const supriya = (epsilon) => ({
  medium: { thickness: 1e12, epsilon },
  transition: { lowerJ: 1, upperJ: 1 },
  scattering: { lowerLevel: "polarized" },
});

/** The value of the page's logarithmic sliders, `k` stops from a `start`. */
const stop = (start, k) => Number((start * 10 ** (k / 25)).toPrecision(2));
const inclined = (gauss) => ({ gauss, inclination: 60, azimuth: 30 });
/** From 10 to 100 G. */
const strength = (line, redistribution) => ({
  problem: (k) => ({ medium: atmosphere(line, inclined(stop(10, k))), scattering: { redistribution } }),
  runs: 26,
});
/** From 0.001 to 0.01 per second, which is 2 to 22 km/s at the top. */
const gradient = (redistribution) => ({
  problem: (k) => ({
    medium: { ...atmosphere("ca-i-4227", inclined(20)), velocityGradient: (k + 1) / 1000 },
    scattering: { redistribution },
  }),
  runs: 10,
});
const slider = (name, most, moves) => ({ name, ...moves, warm: true, recent: true, targets: { one: most } });

/**
 * `problem(k)` is the k-th solve. A warm workload keeps its solver, as the page does while a slider moves. One with
 * `scaling` also reports the gain from a second thread. A `recent` one is not run against another commit.
 */
const WORKLOADS = [
  slider("slider: the slab's damping, with new kernels", 1 / 100, {
    problem: (k) => ({ ...opening(), medium: { ...opening().medium, damping: stop(1e-4, k) } }),
    runs: 51,
  }),
  slider("slider: Ca I 4227, field", 1 / 25, strength("ca-i-4227", "angle-averaged")),
  slider("slider: Mg II k, field", 1 / 8, strength("mg-ii-k", "angle-averaged")),
  slider("slider: Ca I 4227, flow", 1 / 5, gradient("angle-averaged")),
  slider("slider: Ca I 4227, angle-dependent, field", 1 / 10, strength("ca-i-4227", "angle-dependent")),
  slider("slider: Ca I 4227, angle-dependent, flow", 1 / 3, gradient("angle-dependent")),
  slider("slider: Supriya et al., 1→1, ε", 1 / 8, { problem: (k) => supriya(stop(1e-4, k)), runs: 26 }),
  {
    name: "slider: the slab's field",
    problem: (k) => opening({ hanle: 1.1 ** (k % 8), inclination: 30 + k }),
    warm: true,
    runs: 80,
    targets: { one: 1 / 45 },
  },
  {
    name: "slider: the slab's ray",
    problem: (k) => opening({}, 0.11 + k / 100),
    warm: true,
    runs: 60,
    targets: { one: 1 / 200 },
  },
  { name: "the slab", problem: () => opening(), runs: 80, targets: { one: 1 / 100 } },
  {
    name: "Paletou & Faurobert-Scholl, Case I",
    problem: () => ({ medium: { thickness: 2e9, epsilon: 1e-6 } }),
    runs: 24,
    targets: { one: 1 / 6 },
  },
  {
    name: "Mg II k, angle-averaged, peer's grid",
    problem: () => magnesium("angle-averaged"),
    runs: 24,
    targets: { one: 1 / 4, native: 1 / 10 },
  },
  {
    name: "Mg II k, complete, peer's grid",
    problem: () => magnesium("complete"),
    peer: "crd",
    runs: 40,
    targets: { one: 1 / 4, native: 1 / 10 },
  },
  { name: "Ca I 4227, Hanle-Zeeman, averaged", problem: () => calcium(), runs: 16, targets: { two: 1 } },
  {
    name: "Mg II h and k, 30 G, with step one",
    problem: () => ({ medium: atmosphere("mg-ii-hk", { gauss: 30, inclination: 60, azimuth: 30 }) }),
    runs: 8,
    recent: true,
    targets: { one: 1 },
    mostBytes: 300e6,
  },
  ...[
    ["He I 10830", "he-i-10830", 1 / 200],
    ["He I D3", "he-i-d3", 1 / 100],
  ].map(([name, line, one]) => ({
    name: `${name}, a cloud in 0.1 to 220 G`,
    problem: (k) => prominence(line, k),
    runs: 400,
    recent: true,
    targets: { one },
  })),
  {
    name: "Benedusi et al., angle-dependent",
    problem: () => benedusi(),
    runs: 32,
    scaling: true,
    targets: { two: 1 / 10 },
  },
  { name: "Sampoorna, all orders", problem: () => sampoorna(), runs: 120, scaling: true, targets: { two: 1 / 4 } },
  { name: "Sampoorna, single scattering", problem: () => sampoorna(1), runs: 16, targets: { two: 1 / 2 } },
  { name: "Supriya et al., 1→1, two-stage", problem: () => supriya(1e-4), runs: 6, targets: { one: 2 } },
  { name: "Ca I 4227, 60 depths", problem: () => calcium({ depths: 60 }), runs: 10 },
  { name: "Ca I 4227, 600 depths", problem: () => calcium({ depths: 600 }), runs: 4 },
];

/** The workloads whose names match, each with the `job` that runs it. */
export function workloadsLike(pattern = "", { mayBeNone = false } = {}) {
  const chosen = WORKLOADS.filter(({ name }) => name.match(pattern));
  if (chosen.length === 0 && !mayBeNone) throw new Error(`No workload's name matches ${pattern}.`);
  return chosen.map(({ problem, runs, warm = false, ...rest }) => ({
    ...rest,
    job: { problems: Array.from({ length: runs }, (_, k) => problem(k)), warm },
  }));
}
