// Which engine the page has: the small one until it needs the full one, which from then on serves everything.

import { type Build, PROTOCOL, successorOf } from "./build";
import { BadDownload, compile, type Waiter } from "./compile";
import { EngineError } from "./errors";
import { OWN } from "./files";

const MAX_THREADS = 8;

/** All that a worker needs to start. */
export interface Loaded {
  worker: string;
  module: WebAssembly.Module;
  pool?: { script: string; threads: number };
}

export interface Need extends Waiter {
  /** Asks for the full engine. Without this, the one that the page has will do. */
  full?: boolean;
}

let build: Build = OWN;
let usesFull = false;
let poolFailed = false;
let threadsFetched = false;

/** Whether the full engine would run on a pool. The small one never does. */
export function canThread({ threaded }: Build = build): boolean {
  return !!threaded && globalThis.crossOriginIsolated && navigator.hardwareConcurrency > 1 && !poolFailed;
}

/** From now on the page has one thread. The full engine for that is another download, which waits until it is needed. */
export function giveUpThreads(): void {
  poolFailed = true;
  usesFull = false;
}

/** For a page that is all about solving: where there can be threads, it passes over the small engine. */
export function preferThreads(): void {
  usesFull ||= canThread();
}

/** Where there can be threads, loads them in the background. If that fails, the small engine carries on. */
export function fetchThreads(): void {
  if (threadsFetched || !canThread()) return;
  threadsFetched = true;
  load({ full: true }).catch(() => undefined);
}

async function loadFrom(source: Build, full: boolean, waiter: Waiter): Promise<Loaded> {
  const { worker, threaded, small } = source;
  if (small && !full) return { worker: small.worker, module: await compile(small, waiter) };
  if (!threaded || !canThread(source)) return { worker, module: await compile(source, waiter) };
  try {
    const pool = { script: threaded.script, threads: Math.min(navigator.hardwareConcurrency, MAX_THREADS) };
    return { worker, module: await compile(threaded, waiter), pool };
  } catch (error) {
    if (!(error instanceof BadDownload)) throw error;
    const module = await compile(source, waiter);
    // Only now is it clear that the fault is not the network's.
    poolFailed = true;
    return { worker, module };
  }
}

/** From the site's present build, if a deployment has removed the one that this page came with. */
async function loadDeployed(full: boolean, waiter: Waiter): Promise<Loaded> {
  const tried = build;
  try {
    return await loadFrom(tried, full, waiter);
  } catch (error) {
    const successor = error instanceof BadDownload && (await successorOf(tried));
    if (!successor) throw error;
    if (successor.protocol !== PROTOCOL)
      throw new EngineError("StokesLab has been updated. Reload this page, with Shift held down.");
    const loaded = await loadFrom(successor, full, waiter);
    build = successor;
    return loaded;
  }
}

/** An engine that meets the need. After a failure the page still has the engine that it had. */
export async function load({ full = false, ...waiter }: Need): Promise<Loaded> {
  const loaded = await loadDeployed(full || usesFull, waiter);
  usesFull ||= full;
  return loaded;
}
