// The part of `make bench` that times global fits and responses in Chromium.

import { heading, median, ratios, round, row, share, target } from "./numbers.mjs";

const FIELD = ["gauss", "inclination", "azimuth"].map((key) => `medium.field.${key}`);
const across = (from, to, count) => Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
const fieldOf = ([gauss, inclination, azimuth]) => ({ gauss, inclination, azimuth });

/** Each is fitted from the default medium, which has no field. The `noise` of Q, U and V is a share of the peak of I. */
const FITS = [
  {
    name: "a cloud's seven keys, 245 wavelengths",
    medium: { kind: "cloud", opticalDepth: 0.3, dopplerWidth: 5, velocity: 8, damping: 0.25 },
    output: { rays: [{ mu: 0 }], wavelengths: across(10828.1, 10835.6, 245) },
    free: [...FIELD, ...["opticalDepth", "dopplerWidth", "velocity", "damping"].map((key) => `medium.${key}`)],
    noise: 3e-4,
    most: 2,
  },
  {
    name: "the field of Ca I 4227, 150 wavelengths",
    medium: { kind: "atmosphere" },
    output: { rays: [{ mu: 0.3 }], wavelengths: across(4227.5, 4228.3, 150) },
    free: FIELD,
    noise: 5e-5,
    most: 10,
  },
];

/** The first only warms the code. */
const FIELDS = [
  [20, 60, 30],
  [28, 25, 160],
  [8, 110, -70],
  [45, 80, 100],
  [15, 140, 20],
  [120, 55, -130],
].map(fieldOf);

/** A solution as an observation, with seeded Gaussian noise that is ten times as large in I. */
function observed({ wavelengths, rays: [ray] }, noise) {
  let seed = 1;
  const uniform = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const sigmas = [10, 1, 1, 1].map((factor) => factor * noise * Math.max(...ray.i));
  const values = (k) => [ray.i, ray.q, ray.u, ray.v].map((stokes, n) => stokes[k] + sigmas[n] * gaussian());
  const rows = wavelengths.map((wavelength, k) => [wavelength, ...values(k), ...sigmas].join());
  return ["vacuum_wavelength_angstrom,I,Q,U,V,sigma_I,sigma_Q,sigma_U,sigma_V", ...rows].join("\n");
}

async function reportFit(platforms, { one, two }, peer, { name, medium, output, free, noise, most }) {
  const problems = [];
  for (const field of FIELDS) {
    const { result } = await platforms.timeAlone(one, { problems: [{ medium: { ...medium, field }, output }] });
    const problem = { medium: { kind: medium.kind }, output: { rays: output.rays } };
    problems.push({ problem, observation: observed(result, noise), free });
  }
  const runs = await platforms.time({ one: [one], two: [two] }, { problems, fit: true }, peer.prd);
  const longest = (values) => Math.max(...values);
  const cell = ({ seconds, shares }, pick) => `${round(1000 * pick(seconds))} ms, ${share(pick(shares))} L`;
  const [best] = runs.two.result.solutions;
  row(name, cell(runs.one, median), cell(runs.two, median), cell(runs.two, longest), round(best.chiSquare));
  target(`A fit of ${name}, the longest time over the peer's`, longest(runs.two.shares), { most });
  target(`A fit of ${name}, χ² per point`, best.chiSquare, { most: 1.2 });
}

const RESPONSES = [
  ["Ca I 4227, 20 G", { kind: "atmosphere", field: FIELDS[0] }, [...FIELD, "medium.elasticScale"], 16],
  ["a slab, Γ = 1", { field: { hanle: 1, inclination: 30 } }, ["medium.field.hanle", "medium.epsilon"], 16],
  ["He I 10830, 20 G", { kind: "cloud", field: FIELDS[0] }, [FIELD[0], "medium.opticalDepth"], 300],
];

/** A cold solve with one response and without take turns. */
async function reportResponses(platforms, { one }) {
  heading("response", "key", "cold solve, ms", "its share of that");
  for (const [name, medium, keys, runs] of RESPONSES) {
    const crews = Object.fromEntries(keys.map((key) => [key, [{ ...one, responses: [key] }]]));
    const timed = await platforms.time({ cold: [one], ...crews }, { problems: Array(runs).fill({ medium }) });
    for (const key of keys) {
      const extra = median(ratios(timed[key], timed.cold)) - 1;
      const first = key === keys[0];
      row(first ? name : "", `\`${key}\``, first ? round(1000 * median(timed.cold.seconds)) : "", extra.toFixed(2));
      target(`The response of ${name} to ${key}, over a cold solve`, extra, { least: -1, most: 1 / 3 });
    }
  }
}

export async function reportFits(platforms, engines, peer) {
  console.log();
  heading("global fit", "one thread", "two threads", "the longest on two", "χ² of the last");
  for (const fit of FITS) await reportFit(platforms, engines, peer, fit);
  console.log();
  await reportResponses(platforms, engines);
}
