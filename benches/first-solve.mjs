// The part of `make bench` that times a page's first solve: from the downloaded bytes to the result, in a browser that
// has never seen the engine. Most of that is compiling, and running code that is not yet optimized.

import { serve } from "../pkg-config/serve.mjs";
import { launchChromium } from "../tests/browser/browsers.mjs";
import { buildOfCommit } from "./builds.mjs";
import { heading, median, ratios, round, row, target } from "./numbers.mjs";
import { enginesOf } from "./platforms.mjs";
import { takeTurns } from "./turns.mjs";
import { opening } from "./workloads.mjs";

const RELEASE = "30a31d5";
const TURNS = 12;
/** A browser that has just started is busy with itself. */
const SETTLING_MS = 1500;

/** This runs in the page. */
async function solveOnce([folder, problem]) {
  const wasm = await import(`/${folder}/stokeslab.js`);
  const bytes = await (await fetch(`/${folder}/stokeslab_bg.wasm`)).arrayBuffer();
  const start = performance.now();
  await wasm.default({ module_or_path: await WebAssembly.compile(bytes) });
  new wasm.Solver().solve(JSON.stringify(problem));
  return { seconds: (performance.now() - start) / 1000 };
}

export async function reportFirstSolve({ small, one }) {
  const server = await serve(".");
  const afresh = ({ folder }) => [
    async ({ problem }) => {
      const browser = await launchChromium();
      const page = await browser.newPage();
      await page.goto(`${server.url}benches/worker.mjs`);
      await page.waitForTimeout(SETTLING_MS);
      return page.evaluate(solveOnce, [folder, problem]).finally(() => browser.close());
    },
  ];
  const crews = { release: afresh(enginesOf(buildOfCommit(RELEASE)).one), small: afresh(small), full: afresh(one) };
  const timed = await takeTurns(crews, { problems: Array(TURNS).fill(opening()) });
  await server.close();
  console.log();
  heading("the first solve", "ms", `over ${RELEASE}'s`);
  for (const [engine, own] of Object.entries(timed)) {
    row(engine, round(1000 * median(own.seconds)), median(ratios(own, timed.release)).toFixed(2));
  }
  target("The first solve, over the release's", median(ratios(timed.small, timed.release)), { most: 1 / 3 });
}
