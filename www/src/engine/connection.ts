// One worker: starting it, with threads where the page allows them, and talking to it.

import { EngineError, fromFailure, messageOf } from "./errors";
import { SINGLE_WASM, THREADED } from "./files";
import type { Reply, Run, Start } from "./protocol";
import type { Progress } from "./types";
import SolverWorker from "./worker?worker&inline";

const MAX_THREADS = 8;
/** A pool that has not started, or an idle worker that has not answered, is given up after this long. */
const SILENCE_MS = 5000;
/** How long an interrupted solve may go on before its worker is ended, which loses the engine's tables. */
const GRACE_MS = { withFlag: 700, withoutFlag: 100 };

/** The worker was dead before it got the request, or its pool broke down. The request is worth sending again. */
export class LostWorker extends EngineError {}

export interface Answer<Output> {
  output: Output;
  milliseconds: number;
  threads: number;
}

const modules = new Map<string, WebAssembly.Module>();
let poolFailed = false;

async function compile(url: string): Promise<WebAssembly.Module> {
  let module = modules.get(url);
  if (module) return module;
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    module = await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    throw new EngineError(
      error instanceof WebAssembly.CompileError
        ? "The solver could not be started: its download is damaged, or this browser lacks WebAssembly SIMD."
        : `The solver could not be downloaded (${messageOf(error)}). Check the connection.`,
    );
  }
  modules.set(url, module);
  return module;
}

export class Connection {
  closed = false;
  private readonly worker: Worker = new SolverWorker();
  private readonly pool: Start["pool"];
  private readonly traps?: BroadcastChannel;
  private timer?: ReturnType<typeof setTimeout>;
  private reject?: (error: Error) => void;

  private constructor(pool?: Start["pool"]) {
    this.pool = pool;
    this.traps = pool && new BroadcastChannel(pool.script);
    this.traps?.addEventListener("message", ({ data }) => this.crash(fromFailure({ message: data })));
    this.worker.onerror = (event: ErrorEvent): void => {
      event.preventDefault();
      this.crash(fromFailure({ message: event.message || "its worker could not run" }));
    };
  }

  /** Starts a worker. If the thread pool fails, this one and all later ones have one thread. */
  static async open(): Promise<Connection> {
    const threads = Math.min(navigator.hardwareConcurrency, MAX_THREADS);
    if (THREADED && globalThis.crossOriginIsolated && threads > 1 && !poolFailed) {
      try {
        // The fragment gives this pool a channel of its own: see pool-thread.ts.
        const script = new URL(`${THREADED.script}#${crypto.randomUUID()}`, location.href).href;
        const interrupt = new Int32Array(new SharedArrayBuffer(4));
        return await Connection.start(await compile(THREADED.wasm), { script, threads, interrupt });
      } catch {
        poolFailed = true;
      }
    }
    return Connection.start(await compile(SINGLE_WASM));
  }

  private static async start(module: WebAssembly.Module, pool?: Start["pool"]): Promise<Connection> {
    const connection = new Connection(pool);
    if (pool) connection.closeAfter(SILENCE_MS, new EngineError("The thread pool did not start."));
    await connection.send({ type: "start", module, pool });
    return connection;
  }

  /** Runs one operation; the caller waits for it before sending another. */
  run(request: Run, onProgress?: (progress: Progress) => void): Promise<Answer<unknown>> {
    if (this.pool) Atomics.store(this.pool.interrupt, 0, 0);
    this.closeAfter(SILENCE_MS, new LostWorker("The solver does not answer."));
    return this.send(request, onProgress);
  }

  /** Stops the running operation. A busy worker reads no messages, so without shared memory it has to be ended. */
  interrupt(): void {
    if (this.pool) Atomics.store(this.pool.interrupt, 0, 1);
    const grace = this.pool ? GRACE_MS.withFlag : GRACE_MS.withoutFlag;
    const reject = this.reject;
    setTimeout(() => reject && this.reject === reject && this.close(new EngineError("Interrupted.")), grace);
  }

  private async send(message: Start | Run, onProgress?: (progress: Progress) => void): Promise<Answer<unknown>> {
    try {
      return await new Promise((resolve, reject) => {
        this.reject = reject;
        this.worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
          clearTimeout(this.timer);
          if (data.type === "progress") onProgress?.(data.progress);
          if (data.type === "done") resolve({ ...data, threads: this.pool?.threads ?? 1 });
          if (data.type === "interrupted") reject(new EngineError("Interrupted."));
          if (data.type !== "failed") return;
          const error = fromFailure(data.failure);
          if (error instanceof EngineError) this.crash(error);
          else reject(error);
        };
        this.worker.postMessage(message);
      });
    } finally {
      clearTimeout(this.timer);
      this.reject = undefined;
    }
  }

  private closeAfter(milliseconds: number, error: Error): void {
    this.timer = setTimeout(() => this.close(error), milliseconds);
  }

  /** After a trap the module's memory cannot be trusted. One thread may yet succeed where a pool did not. */
  private crash(error: Error): void {
    if (this.pool) poolFailed = true;
    this.close(this.pool ? new LostWorker(error.message) : error);
  }

  private close(error: Error): void {
    this.closed = true;
    this.worker.terminate();
    this.traps?.close();
    this.reject?.(error);
  }
}
