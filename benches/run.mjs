// `make bench`: every workload in Chromium and natively, beside Lightweaver, in one run. Keep the machine idle.
// Usage: node benches/run.mjs [PATTERN], where the pattern picks workloads by name.

import { thisBuild } from "./builds.mjs";
import { reportDisc } from "./disc.mjs";
import { reportFits } from "./fits.mjs";
import { errors, heading, median, missed, quartiles, ratios, round, row, share, target } from "./numbers.mjs";
import { timePeer } from "./peer.mjs";
import { enginesOf, LABELS, openPlatforms } from "./platforms.mjs";
import { reportPython } from "./python.mjs";
import { reportStepOne } from "./step-one.mjs";
import { benedusi, workloadsLike } from "./workloads.mjs";

const pattern = process.argv[2] ?? "";
const hasStepOne = "step one".match(pattern);
const hasFits = "fits and responses".match(pattern);
const hasDisc = "the disc".match(pattern);
const hasPython = "python".match(pattern);
const workloads = workloadsLike(pattern, { mayBeNone: hasStepOne || hasFits || hasDisc || hasPython });
const engines = enginesOf(thisBuild());
const peer = (workloads.length > 0 || hasFits) && timePeer();
const platforms = await openPlatforms();

const alone = (platform, job) => platforms.timeAlone(engines[platform], job);

async function measure({ name, job, scaling, peer: rival = "prd", targets = {}, mostBytes }) {
  const { one, two, small } = engines;
  const crews = { one: [one], two: [two] };
  if (await platforms.takes(small, job)) crews.small = [small];
  if (scaling) crews.apart = [one, one];
  const measured = { ...(await platforms.time(crews, job)), native: await alone("native", job) };
  const fine = {};
  for (const platform of Object.keys(LABELS).filter((platform) => measured[platform])) {
    const { seconds, bytes, result } = measured[platform];
    const { frequencies, wavelengths } = result;
    const last = job.problems.at(-1);
    const finer = { ...last, numerics: { accuracy: "fine" }, output: { ...last.output, frequencies, wavelengths } };
    const key = JSON.stringify(finer);
    fine[key] ??= (await alone("native", { problems: [finer] })).result;
    const ratio = median(seconds) / peer[rival];
    row(
      platform === "one" ? name : "",
      LABELS[platform],
      round(1000 * median(seconds)),
      round(bytes / 1e6),
      result.converged ? result.iterations : "not converged",
      ...errors(result, fine[key]).map((error) => `${round(100 * error)}%`),
      `${share(ratio)} ${rival === "prd" ? "L" : "C"}`,
    );
    target(`${name} (${LABELS[platform]}), time over the peer's`, ratio, { most: targets[platform] });
    if (platform === "one") target(`${name}, bytes`, bytes, { most: mostBytes });
  }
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

function reportDepths(few, many) {
  const [time, memory] = [median(many.seconds) / median(few.seconds), many.bytes / few.bytes];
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
  console.log(
    `- A full-Stokes formal solution takes ${round(formalNanoseconds)} ns a point natively, against the peer's ` +
      `${round(peer.stokes)} ns: ${round(peer.stokes / formalNanoseconds)} times as fast.`,
  );
  console.log(
    `- In wasm, a dense f64 product reaches ${round(denseGflops)} GFLOP/s, and the kernel products of Σ ` +
      `${round(kernelGflops)} GFLOP/s: ${round((100 * kernelGflops) / denseGflops)}% of it.`,
  );
  target("The formal solution's speed over the peer's", peer.stokes / formalNanoseconds, { least: 15 });
  target("The kernel products' rate over a dense product's", kernelGflops / denseGflops, { least: 0.5 });
}

async function reportWorkloads() {
  console.log();
  heading("workload", "where, threads", "ms", "MB", "iterations", "error in I", "in polarization", "ratio");
  const results = new Map();
  for (const workload of workloads) results.set(workload.name, await measure(workload));

  console.log();
  for (const [name, measured] of results) if (measured.apart) reportThreads(name, measured);
  const [few, many] = [60, 600].map((depths) => results.get(`Ca I 4227, ${depths} depths`)?.one);
  if (few && many) reportDepths(few, many);
  await reportRates();
}

console.log(platforms.machine);
if (peer)
  console.log(`Lightweaver: L = ${round(1000 * peer.prd)} ms with PRD, C = ${round(1000 * peer.crd)} ms with CRD`);
if (workloads.length > 0) await reportWorkloads();
if (hasFits) await reportFits(platforms, engines, peer);
if (hasStepOne) await reportStepOne(platforms, engines.one);
await platforms.close();
if (hasDisc) await reportDisc();
if (hasPython) reportPython();

console.log(missed.length ? ["\nMissed targets:", ...missed].join("\n- ") : "\nNo target was missed.");
