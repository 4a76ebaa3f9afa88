// The browser half of `make bench`: one job on the shipped wasm, in a fresh worker so that its memory is its own.

self.onmessage = async ({ data: { threads, problems, warm, probe } }) => {
  try {
    const folder = `../www/wasm/${threads > 1 ? "threads" : "single"}`;
    const wasm = await import(`${folder}/stokeslab.js`);
    const { memory } = await wasm.default({ module_or_path: `${folder}/stokeslab_bg.wasm` });
    if (threads > 1) await wasm.initThreadPool(threads);
    let solver = new wasm.Solver();
    let result;
    const seconds = problems.map((problem) => {
      if (!warm) {
        solver.free();
        solver = new wasm.Solver();
      }
      const start = performance.now();
      const text = JSON.stringify(problem);
      result = probe ? wasm.probe(text, () => performance.now() / 1000) : solver.solve(text);
      return (performance.now() - start) / 1000;
    });
    self.postMessage({ seconds, bytes: memory.buffer.byteLength, result });
  } catch (error) {
    self.postMessage({ failure: String(error) });
  }
};
