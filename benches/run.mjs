// `make bench`: every workload in Chromium and natively, beside Lightweaver, in one run. Keep the machine idle.
// Usage: node benches/run.mjs [PATTERN], where the pattern picks workloads by name.

import { execFileSync, spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { ISOLATION, serve } from "../pkg-config/serve.mjs";
import { launchChromium } from "../tests/browser/browsers.mjs";
import { benedusi, WORKLOADS } from "./workloads.mjs";

const PLATFORMS = { one: "Chromium, 1", two: "Chromium, 2", native: "native, 1" };

function output(command, args, options = {}) {
  return execFileSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: ["pipe", "pipe", "inherit"],
    ...options,
  });
}

/** The peer's times: the best of three runs. It is installed under target/ unless Python has it. */
function timePeer() {
  const has = (python) =>
    spawnSync(python, ["-c", "import lightweaver as l; assert l.__version__ == '0.17.0'"]).status === 0;
  const python = has("python3") ? "python3" : "target/peer/bin/python";
  if (!has(python)) {
    console.error("Installing Lightweaver 0.17.0 into target/peer");
    output("python3", ["-m", "venv", "target/peer"]);
    output(python, ["-m", "pip", "install", "lightweaver==0.17.0"]);
  }
  const runs = [0, 1, 2].map(() => JSON.parse(output(python, ["benches/lightweaver_peer.py"])));
  const best = (pick) => Math.min(...runs.map(pick));
  return {
    prd: best((run) => run.prd_angle_averaged["ng_1e-06"].cpu_seconds),
    crd: best((run) => run.crd["ng_1e-06"].cpu_seconds),
    stokes: best((run) => run.formal_solution_ns_per_point.full_stokes_delo_bezier3),
  };
}

/** Like the peer, which picks its widest SIMD at run time, the native build is made for this processor. */
function buildNative() {
  const args = [
    "build",
    "--profile",
    "bench",
    "--bench",
    "native",
    "--no-default-features",
    "--message-format",
    "json",
  ];
  const env = { ...process.env, RUSTFLAGS: "-Ctarget-cpu=native", CARGO_TARGET_DIR: "target/bench" };
  const messages = output("cargo", args, { env }).trim().split("\n").map(JSON.parse);
  return messages.findLast((message) => message.executable).executable;
}

/** The worst relative error in I, and in the polarization over its peak. Points darker than 1e-3 of the peak are left out. */
function errors({ rays: [own] }, { rays: [fine] }) {
  const bright = [...fine.i.keys()].filter((k) => fine.i[k] > 1e-3 * Math.max(...fine.i));
  const worst = (value) => Math.max(...bright.flatMap(value).map(Math.abs));
  const fractions = (ray, k) => [ray.q, ray.u, ray.v].map((stokes) => stokes[k] / ray.i[k]);
  const difference = worst((k) => fractions(own, k).map((value, n) => value - fractions(fine, k)[n]));
  return [worst((k) => own.i[k] / fine.i[k] - 1), difference / worst((k) => fractions(fine, k))];
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
/** The median, once the first solve has compiled the code. */
const typical = (seconds) => quantile(seconds.slice(1), 0.5);
const round = (value) => String(Number(value.toPrecision(value < 100 ? 2 : 3)));
const share = (value) => (value < 0.5 ? `1/${round(1 / value)}` : round(value));
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const executable = buildNative();
const peer = timePeer();
const server = await serve(".", { headers: ISOLATION });
const browser = await launchChromium();

function natively(job) {
  return JSON.parse(output(executable, [], { input: JSON.stringify(job), env: { RAYON_NUM_THREADS: "1" } }));
}

/**
 * Each crew is a list of workers, given by their threads, that all solve at once. The crews take turns on each problem,
 * so that a slow spell of the machine falls on them alike.
 */
async function inChromium(crews, job) {
  const page = await browser.newPage();
  await page.goto(`${server.url}benches/worker.mjs`);
  const answers = await page.evaluate(
    async ([crews, { problems, ...options }]) => {
      const hire = (threads) => {
        const worker = new Worker("worker.mjs", { type: "module" });
        return (problem) =>
          new Promise((resolve, reject) => {
            worker.onmessage = ({ data }) => (data.failure ? reject(new Error(data.failure)) : resolve(data));
            worker.onerror = () => reject(new Error("the worker did not start"));
            worker.postMessage({ ...options, threads, problem });
          });
      };
      const hired = Object.entries(crews).map(([name, crew]) => [name, crew.map(hire)]);
      const answers = {};
      for (const problem of problems) {
        for (const [name, crew] of hired) {
          const all = await Promise.all(crew.map((solve) => solve(problem)));
          const mean = all.reduce((sum, { seconds }) => sum + seconds, 0) / all.length;
          answers[name] = { ...all[0], seconds: [...(answers[name]?.seconds ?? []), mean] };
        }
      }
      return answers;
    },
    [crews, job],
  );
  await page.close();
  return answers;
}

async function measure({ name, problem, runs, warm = false, scaling, peer: rival = "prd", targets = {} }) {
  const job = { problems: Array.from({ length: runs }, (_, k) => problem(k)), warm };
  const measured = await inChromium({ one: [1], two: [2], ...(scaling && { apart: [1, 1] }) }, job);
  measured.native = natively(job);
  const fine = {};
  for (const [platform, label] of Object.entries(PLATFORMS)) {
    const { seconds, bytes, result } = measured[platform];
    const { frequencies, wavelengths } = result;
    const last = job.problems.at(-1);
    const finer = { ...last, numerics: { accuracy: "fine" }, output: { ...last.output, frequencies, wavelengths } };
    const key = JSON.stringify(finer);
    fine[key] ??= natively({ problems: [finer] }).result;
    const [ratio, target] = [typical(seconds) / peer[rival], targets[platform]];
    row(
      platform === "one" ? name : "",
      label,
      round(1000 * typical(seconds)),
      round(bytes / 1e6),
      result.converged ? result.iterations : "not converged",
      ...errors(result, fine[key]).map((error) => `${round(100 * error)}%`),
      `${share(ratio)} ${rival === "prd" ? "L" : "C"}`,
      target ? `${share(target)}: ${ratio <= target ? "met" : "**missed**"}` : "",
    );
  }
  return measured;
}

console.log(`${cpus().length} × ${cpus()[0].model}; Chromium ${browser.version()}`);
console.log(`Lightweaver: L = ${round(1000 * peer.prd)} ms with PRD, C = ${round(1000 * peer.crd)} ms with CRD\n`);
row("workload", "where, threads", "ms", "MB", "iterations", "error in I", "in polarization", "ratio", "target");
row(...Array(9).fill("---"));
const results = new Map();
for (const workload of WORKLOADS.filter(({ name }) => name.match(process.argv[2] ?? ""))) {
  results.set(workload.name, await measure(workload));
}

console.log();
for (const [name, { one, two, apart }] of results) {
  if (!apart) continue;
  const gains = (other, solves) => one.seconds.map((seconds, k) => (solves * seconds) / other.seconds[k]).slice(1);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(gains(two, 1), share).toFixed(2));
  console.log(
    `- ${name}: two threads are ${middle} times as fast as one (quartiles ${low} and ${high}; target 1.7). ` +
      `Two separate solves at once gain ${quantile(gains(apart, 2), 0.5).toFixed(2)}.`,
  );
}
const [few, many] = [60, 600].map((depths) => results.get(`Ca I 4227, ${depths} depths`)?.one);
if (few && many) {
  const [time, memory] = [typical(many.seconds) / typical(few.seconds), many.bytes / few.bytes].map((ratio) =>
    ratio.toFixed(1),
  );
  console.log(`- Ten times the depths take ${time} times the time and ${memory} times the memory (target 12).`);
}
const probe = { problems: [benedusi(), benedusi()], probe: true };
const [wasm, native] = [(await inChromium({ one: [1] }, probe)).one.result, natively(probe).result];
console.log(
  `- A full-Stokes formal solution takes ${round(native.formalNanoseconds)} ns a point natively, against the peer's ` +
    `${round(peer.stokes)} ns: ${round(peer.stokes / native.formalNanoseconds)} times as fast (target 15).`,
);
console.log(
  `- In wasm, a dense f64 product reaches ${round(wasm.denseGflops)} GFLOP/s, and the kernel products of Σ ` +
    `${round(wasm.kernelGflops)} GFLOP/s: ${round((100 * wasm.kernelGflops) / wasm.denseGflops)}% of it (target 50%).`,
);
await browser.close();
await server.close();
