// What the benchmarks work out from times and results, and how they print it.

/** The worst relative error in I, and in the polarization over its peak. Points darker than 1e-3 of the peak are left out. */
export function errors({ rays: [own] }, { rays: [fine] }) {
  const bright = [...fine.i.keys()].filter((k) => fine.i[k] > 1e-3 * Math.max(...fine.i));
  const worst = (value) => Math.max(...bright.flatMap(value).map(Math.abs));
  const fractions = (ray, k) => [ray.q, ray.u, ray.v].map((stokes) => stokes[k] / ray.i[k]);
  const difference = worst((k) => fractions(own, k).map((value, n) => value - fractions(fine, k)[n]));
  return [worst((k) => own.i[k] / fine.i[k] - 1), difference / worst((k) => fractions(fine, k))];
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const median = (values) => quantile(values, 0.5);
export const quartiles = (values) => [0.25, 0.5, 0.75].map((share) => quantile(values, share));
/** One crew's time over another's, turn by turn. */
export const ratios = (over, under) => over.seconds.map((seconds, turn) => seconds / under.seconds[turn]);

export const round = (value) => String(Number(value.toPrecision(value < 100 ? 2 : 3)));
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function heading(...names) {
  row(...names);
  row(...names.map(() => "---"));
}

/** A line for each `target` that was not met. */
export const missed = [];

export const share = (value) => (value < 0.5 ? `1/${round(1 / value)}` : round(value));

export function target(what, value, { least = 0, most = Number.POSITIVE_INFINITY }) {
  if (value < least) missed.push(`${what}: ${value.toPrecision(3)}, and should be at least ${least}.`);
  if (value > most) missed.push(`${what}: ${value.toPrecision(3)}, and should be at most ${most.toPrecision(3)}.`);
}
