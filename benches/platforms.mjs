// Where a build is timed: in Chromium's workers, or in processes of its own.

import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { createInterface } from "node:readline";
import { ISOLATION, serve } from "../pkg-config/serve.mjs";
import { launchChromium } from "../tests/browser/browsers.mjs";
import { hired, takeTurns } from "./turns.mjs";

export const LABELS = {
  one: "Chromium, 1",
  two: "Chromium, 2",
  small: "Chromium, small",
  native: "native, 1",
  nativeTwo: "native, 2",
};

/** A build's engine for each platform. */
export function enginesOf({ tree, executable }) {
  const wasm = (name, threads) => ({ folder: `${tree}/www/wasm/${name}`, threads });
  return {
    one: wasm("single", 1),
    two: wasm("threads", 2),
    small: wasm("small", 1),
    native: { executable, threads: 1 },
    nativeTwo: { executable, threads: 2 },
  };
}

async function natively(crews, job, peer) {
  const children = [];
  const hire = ({ executable, threads, ...options }) => {
    const child = spawn(executable, {
      env: { RAYON_NUM_THREADS: String(threads) },
      stdio: ["pipe", "pipe", "inherit"],
    });
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    children.push(child);
    return async (job) => {
      child.stdin.write(`${JSON.stringify({ ...options, ...job })}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error(`${executable} stopped`);
      return JSON.parse(value);
    };
  };
  try {
    return await takeTurns(hired(crews, hire), job, peer);
  } finally {
    for (const child of children) child.stdin.end();
  }
}

/** This runs in the page. */
async function inWorkers([crews, job]) {
  const { hired, takeTurns } = await import("/benches/turns.mjs");
  const hire = (engine) => {
    const worker = new Worker("worker.mjs", { type: "module" });
    return (job) =>
      new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => (data.failure ? reject(new Error(data.failure)) : resolve(data));
        worker.onerror = () => reject(new Error("the worker did not start"));
        worker.postMessage({ ...engine, ...job });
      });
  };
  return takeTurns(hired(crews, hire), job, globalThis.peer);
}

/** Starts the browser, and a server for the checkout. */
export async function openPlatforms() {
  const server = await serve(".", { headers: ISOLATION });
  const browser = await launchChromium();

  async function inChromium(crews, job, peer) {
    const page = await browser.newPage();
    if (peer) await page.exposeFunction("peer", peer);
    await page.goto(`${server.url}benches/worker.mjs`);
    return page.evaluate(inWorkers, [crews, job]).finally(() => page.close());
  }

  return {
    machine: `${cpus().length} × ${cpus()[0].model}; Chromium ${browser.version()}`,

    /** `takeTurns` for crews of engines, which start afresh. They are all native, or all wasm. */
    time: (crews, job, peer) => (Object.values(crews)[0][0].executable ? natively : inChromium)(crews, job, peer),

    /** The same for one engine. */
    async timeAlone(engine, job, peer) {
      return (await this.time({ engine: [engine] }, job, peer)).engine;
    },

    /** Whether a small engine was built, and takes this job's problems. */
    async takes(engine, { problems }) {
      if (!existsSync(engine.folder)) return false;
      return inChromium({ engine: [engine] }, { problems: problems.slice(0, 1) }).then(
        () => true,
        (error) => (error.message.includes("NeedsFullEngine") ? false : Promise.reject(error)),
      );
    },

    close: () => browser.close().then(server.close),
  };
}
