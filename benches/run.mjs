// `make bench`: every workload in Chromium and natively, beside Lightweaver, in one run. Keep the machine idle.
// Usage: node benches/run.mjs [PATTERN], where the pattern picks workloads by name.

import { execFileSync, spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { serve } from "../pkg-config/serve.mjs";
import { launchChromium } from "../tests/browser/browsers.mjs";
import { benedusi, WORKLOADS } from "./workloads.mjs";

const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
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

/** The median, once the first solve has compiled the code. */
const typical = (seconds) => seconds.slice(1).sort((a, b) => a - b)[Math.floor((seconds.length - 1) / 2)];
const round = (value) => String(Number(value.toPrecision(value < 100 ? 2 : 3)));
const share = (value) => (value < 0.5 ? `1/${round(1 / value)}` : round(value));
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const executable = buildNative();
const peer = timePeer();
const server = await serve(".", { headers: ISOLATION });
const browser = await launchChromium();

async function run(platform, job) {
  if (platform === "native") {
    return JSON.parse(output(executable, [], { input: JSON.stringify(job), env: { RAYON_NUM_THREADS: "1" } }));
  }
  const page = await browser.newPage();
  await page.goto(`${server.url}benches/worker.mjs`);
  const answer = await page.evaluate(
    (job) =>
      new Promise((resolve) => {
        const worker = new Worker("worker.mjs", { type: "module" });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = () => resolve({ failure: "the worker did not start" });
        worker.postMessage(job);
      }),
    { ...job, threads: platform === "two" ? 2 : 1 },
  );
  await page.close();
  if (answer.failure) throw new Error(answer.failure);
  return answer;
}

async function measure({ name, problem, runs, warm = false, peer: rival = "prd", targets = {} }) {
  const problems = Array.from({ length: runs }, (_, k) => problem(k));
  const [best, measured, fine] = [{}, {}, {}];
  // The platforms take turns, twice, so that a slow spell of the machine does not fall on one alone.
  for (const platform of [...Object.keys(PLATFORMS), ...Object.keys(PLATFORMS)]) {
    const answer = await run(platform, { problems, warm });
    if (!best[platform] || typical(answer.seconds) < typical(best[platform].seconds)) best[platform] = answer;
  }
  for (const [platform, label] of Object.entries(PLATFORMS)) {
    const { seconds, bytes, result } = best[platform];
    const { frequencies, wavelengths } = result;
    const last = problems.at(-1);
    const finer = { ...last, numerics: { accuracy: "fine" }, output: { ...last.output, frequencies, wavelengths } };
    const key = JSON.stringify(finer);
    fine[key] ??= (await run("native", { problems: [finer] })).result;
    const [ratio, target] = [typical(seconds) / peer[rival], targets[platform]];
    measured[platform] = { seconds: typical(seconds), bytes };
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
for (const [name, { one, two }] of results) {
  if (/Benedusi|all orders/.test(name))
    console.log(
      `- ${name}: two threads are ${(one.seconds / two.seconds).toFixed(2)} times as fast as one (target 1.7).`,
    );
}
const [few, many] = [60, 600].map((depths) => results.get(`Ca I 4227, ${depths} depths`)?.one);
if (few && many) {
  const [time, memory] = ["seconds", "bytes"].map((key) => (many[key] / few[key]).toFixed(1));
  console.log(`- Ten times the depths take ${time} times the time and ${memory} times the memory (target 12).`);
}
const probe = async (platform) => (await run(platform, { problems: [benedusi(), benedusi()], probe: true })).result;
const [wasm, native] = [await probe("one"), await probe("native")];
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
