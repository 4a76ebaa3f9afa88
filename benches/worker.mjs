// The browser half of the benchmarks: each message is one solve on the wasm in `folder`. A worker's memory is its own.
// With `depths` it is step one alone, on that many times the usual depths. With `fit` the problem is the request of one,
// and `responses` are added to its output.

async function load(folder, threads) {
  const wasm = await import(`${folder}/stokeslab.js`);
  const { memory } = await wasm.default({ module_or_path: `${folder}/stokeslab_bg.wasm` });
  if (threads > 1) await wasm.initThreadPool(threads);
  return { wasm, memory };
}

let loaded;
let solver;

self.onmessage = async ({ data: { folder, threads, problem, warm, probe, depths, fit, responses } }) => {
  try {
    loaded ??= await load(`../${folder}`, threads);
    const { wasm, memory } = loaded;
    if (!warm || !solver) {
      solver?.free();
      solver = new wasm.Solver();
    }
    const start = performance.now();
    const text = JSON.stringify(responses ? { ...problem, output: { ...problem.output, responses } } : problem);
    const solve = () => (depths ? solver.probeStepOne(text, depths) : solver[fit ? "fit" : "solve"](text));
    const result = probe ? wasm.probe(text, () => performance.now() / 1000) : solve();
    self.postMessage({ seconds: (performance.now() - start) / 1000, bytes: memory.buffer.byteLength, result });
  } catch (error) {
    self.postMessage({ failure: String(error) });
  }
};
