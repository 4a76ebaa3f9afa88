// `make bench-against`: this build and another take turns on every workload. Keep the machine idle.
// Usage: node benches/against.mjs COMMIT|rayon [PATTERN], where the pattern picks workloads by name.

import { buildOfCommit, buildWithRayon, thisBuild } from "./builds.mjs";
import { errors, heading, median, quartiles, ratios, round, row } from "./numbers.mjs";
import { enginesOf, LABELS, openPlatforms } from "./platforms.mjs";
import { workloadsLike } from "./workloads.mjs";

/** The most that a row may take, as a share of the rival's time. */
const LIMIT = 1.1;
const ROUND = { turns: 6, seconds: 4 };
/** A row that is over the limit gets more rounds, on fresh engines, and is judged by all of them together. */
const MOST_ROUNDS = 3;

const [rival, pattern] = process.argv.slice(2);
const isRayon = rival === "rayon";
const workloads = workloadsLike(pattern).filter(({ recent }) => isRayon || !recent);
const theirs = enginesOf(isRayon ? buildWithRayon() : buildOfCommit(rival));
const ours = enginesOf(thisBuild());
const platforms = await openPlatforms();

/** For each platform that has a row, our engine and the rival's. */
async function pairsFor(job) {
  const pair = (platform, other = platform) => [platform, { ours: [ours[platform]], theirs: [theirs[other]] }];
  if (isRayon) return [pair("two"), pair("nativeTwo")];
  if (!(await platforms.takes(ours.small, job))) return [pair("one"), pair("two"), pair("native")];
  const small = pair("small", (await platforms.takes(theirs.small, job)) ? "small" : "one");
  return [pair("one"), pair("two"), small, pair("native")];
}

async function compare(crews, job) {
  const rounds = [];
  const all = (pick) => rounds.flatMap(pick);
  const shares = () => all((answers) => ratios(answers.ours, answers.theirs));
  do rounds.push(await platforms.time(crews, { ...job, atLeast: ROUND }));
  while (median(shares()) > LIMIT && rounds.length < MOST_ROUNDS);
  const sides = ["ours", "theirs"];
  return {
    shares: shares(),
    seconds: sides.map((side) => median(all((answers) => answers[side].seconds))),
    results: sides.map((side) => rounds[0][side].result),
  };
}

/** The larger of the two `errors`, of one result against the other. */
function difference(own, other) {
  if (own.converged !== other.converged) return "only one converged";
  if (own.rays[0].i.length !== other.rays[0].i.length) return "other grids";
  const largest = Math.max(...errors(own, other));
  return largest === 0 ? "0" : largest.toExponential(1);
}

console.log(`${platforms.machine}\nThis build's time over that of ${isRayon ? "rayon's iterators" : rival}\n`);
heading("workload", "where, threads", "ms", "rival's ms", "ratio", "quartiles", "turns", "results differ by");
const medians = [];
for (const { name, job } of workloads) {
  for (const [index, [platform, crews]] of (await pairsFor(job)).entries()) {
    const { shares, seconds, results } = await compare(crews, job);
    const [low, middle, high] = quartiles(shares);
    medians.push(middle);
    row(
      index === 0 ? name : "",
      LABELS[platform],
      ...seconds.map((time) => round(1000 * time)),
      middle > LIMIT ? `**${middle.toFixed(2)}, too slow**` : middle.toFixed(2),
      `${low.toFixed(2)} to ${high.toFixed(2)}`,
      shares.length,
      difference(...results),
    );
  }
}
await platforms.close();

const slow = medians.filter((ratio) => ratio > LIMIT).length;
const mean = Math.exp(medians.reduce((sum, ratio) => sum + Math.log(ratio), 0) / medians.length);
console.log(`\nRows over ${LIMIT.toFixed(2)}: ${slow} of ${medians.length}. Geometric mean: ${mean.toFixed(2)}.`);
if (isRayon) console.log(`Our loops are ${mean < 1 ? "ahead of" : "not ahead of"} rayon's iterators.`);
process.exitCode = slow > 0 || (isRayon && mean >= 1) ? 1 : 0;
