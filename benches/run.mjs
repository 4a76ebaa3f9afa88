// `make bench`: every workload in Chromium and natively, in turns with Lightweaver. Keep the machine idle.
// Usage: node benches/run.mjs [PATTERN], where the pattern picks workloads by name.

import { thisBuild } from "./builds.mjs";
import { reportDisc } from "./disc.mjs";
import { reportFirstSolve } from "./first-solve.mjs";
import { reportFits } from "./fits.mjs";
import { errors, heading, mean, median, missed, quartiles, ratios, round, row, target } from "./numbers.mjs";
import { openPeer } from "./peer.mjs";
import { enginesOf, LABELS, openPlatforms } from "./platforms.mjs";
import { reportPython } from "./python.mjs";
import { reportStepOne } from "./step-one.mjs";
import { benedusi, calcium, workloadsLike } from "./workloads.mjs";

const UNITS = { prd: "L", crd: "C" };

const pattern = process.argv[2] ?? "";
const hasStepOne = "step one".match(pattern);
const hasFits = "fits and responses".match(pattern);
const hasFirstSolve = "the first solve".match(pattern);
const hasDisc = "the disc".match(pattern);
const hasPython = "python".match(pattern);
const workloads = workloadsLike(pattern, { mayBeNone: hasStepOne || hasFits || hasFirstSolve || hasDisc || hasPython });
const engines = enginesOf(thisBuild());
const peer = (workloads.length > 0 || hasFits) && openPeer();
const platforms = await openPlatforms();

const alone = (platform, job) => platforms.timeAlone(engines[platform], job);

async function measure({ name, job, scaling, peer: rival = "prd", targets = {}, mostBytes }) {
  const { one, two, small, native } = engines;
  const crews = { one: [one], two: [two] };
  if (await platforms.takes(small, job)) crews.small = [small];
  if (scaling) crews.apart = [one, one];
  const measured = await platforms.time(crews, job, peer[rival]);
  measured.native = await platforms.timeAlone(native, job, peer[rival]);
  // Some moves of a slider change the grids, and take longer than most.
  const typical = job.warm ? mean : median;
  const inPeers = (ratio) => (ratio < 0.5 ? `${UNITS[rival]}/${round(1 / ratio)}` : `${round(ratio)} ${UNITS[rival]}`);
  const cell = (platform) => {
    if (!measured[platform]) return "";
    const [ratio, most] = [typical(measured[platform].shares), targets[platform]];
    target(`${name} (${LABELS[platform]}), time over the peer's`, ratio, { most });
    const text = most ? `${inPeers(ratio)} (${inPeers(most)})` : inPeers(ratio);
    return ratio > most ? `**${text}**` : text;
  };
  const { seconds, bytes, result } = measured.one;
  const { frequencies, wavelengths } = result;
  const last = job.problems.at(-1);
  const finer = { ...last, numerics: { accuracy: "fine" }, output: { ...last.output, frequencies, wavelengths } };
  const fine = (await alone("native", { problems: [finer] })).result;
  const percents = errors(result, fine).map((error) => round(Number((100 * error).toFixed(3))));
  const accuracy = Object.values(measured).every(({ result }) => result.converged)
    ? percents.join(", ")
    : "not converged";
  row(
    name,
    round(1000 * typical(seconds)),
    ...["one", "small", "two", "native"].map(cell),
    round(bytes / 1e6),
    accuracy,
  );
  target(`${name}, bytes`, bytes, { most: mostBytes });
  return measured;
}

function reportThreads(name, { one, two, apart }) {
  const gains = quartiles(ratios(one, two));
  const [low, middle, high] = gains.map((gain) => gain.toFixed(2));
  console.log(
    `- ${name}: two threads are ${middle} times as fast as one (quartiles ${low} and ${high}). ` +
      `Two separate solves at once gain ${(2 * median(ratios(one, apart))).toFixed(2)}.`,
  );
  target(`${name}, gain from a second thread`, gains[1], { least: 1.7 });
}

/** The two grids are timed again, in turns, since the machine's speed wanders between two rows. */
async function reportDepths(few, many) {
  const problems = Array.from({ length: 25 }, (_, k) => calcium({ depths: k % 2 ? 60 : 600 }));
  const { seconds } = await alone("one", { problems });
  const time = median(seconds.flatMap((own, k) => (k % 2 ? [own / seconds[k - 1]] : [])));
  const memory = many.bytes / few.bytes;
  console.log(
    `- Ten times the depths take ${time.toFixed(1)} times the time and ${memory.toFixed(1)} times the memory.`,
  );
  target("Ten times the depths, growth in time", time, { most: 12 });
  target("Ten times the depths, growth in memory", memory, { most: 12 });
}

async function reportRates() {
  const probe = { problems: [benedusi(), benedusi()], probe: true };
  const { denseGflops, kernelGflops } = (await alone("one", probe)).result;
  const { formalNanoseconds } = (await alone("native", probe)).result;
  const theirs = Math.min(await peer.stokes(), await peer.stokes(), await peer.stokes());
  console.log(
    `- A full-Stokes formal solution takes ${round(formalNanoseconds)} ns a point natively, against the peer's ` +
      `${round(theirs)} ns: ${round(theirs / formalNanoseconds)} times as fast.`,
  );
  console.log(
    `- In wasm, a dense f64 product reaches ${round(denseGflops)} GFLOP/s, and the kernel products of Σ ` +
      `${round(kernelGflops)} GFLOP/s: ${round((100 * kernelGflops) / denseGflops)}% of it.`,
  );
  target("The formal solution's speed over the peer's", theirs / formalNanoseconds, { least: 15 });
  target("The kernel products' rate over a dense product's", kernelGflops / denseGflops, { least: 0.5 });
}

async function reportWorkloads() {
  console.log();
  heading("workload", "ms", "one thread", "small engine", "two threads", "native", "MB", "errors, %");
  const results = new Map();
  for (const workload of workloads) results.set(workload.name, await measure(workload));

  console.log();
  for (const [name, measured] of results) if (measured.apart) reportThreads(name, measured);
  const [few, many] = [60, 600].map((depths) => results.get(`Ca I 4227, ${depths} depths`)?.one);
  if (few && many) await reportDepths(few, many);
  await reportRates();
}

function reportPeer() {
  peer.close();
  console.log();
  for (const [kind, unit] of Object.entries(UNITS).filter(([kind]) => peer.times[kind].length > 0)) {
    const [low, middle, high] = quartiles(peer.times[kind]).map((seconds) => round(1000 * seconds));
    console.log(`- ${unit} was ${middle} ms in ${peer.times[kind].length} turns (quartiles ${low} and ${high}).`);
  }
}

console.log(platforms.machine);
if (workloads.length > 0) await reportWorkloads();
if (hasFits) await reportFits(platforms, engines, peer);
if (peer) reportPeer();
if (hasStepOne) await reportStepOne(platforms, engines.one);
await platforms.close();
if (hasFirstSolve) await reportFirstSolve(engines);
if (hasDisc) await reportDisc();
if (hasPython) reportPython();

console.log(missed.length ? ["\nMissed targets:", ...missed].join("\n- ") : "\nNo target was missed.");
