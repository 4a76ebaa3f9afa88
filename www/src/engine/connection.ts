// One worker: starting it, with threads where the page allows them, and talking to it.

import { type Build, PROTOCOL, successorOf } from "./build";
import { BadDownload, compile } from "./compile";
import { EngineError, fromFailure } from "./errors";
import { OWN } from "./files";
import { namingPolicy } from "./policy";
import type { Reply, Run, Start } from "./protocol";
import type { Progress } from "./types";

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

let build: Build = OWN;
let poolFailed = false;

export class Connection {
  closed = false;
  /** The worker starts from a blob, so that it runs on any origin. */
  private readonly script: string = URL.createObjectURL(new Blob([build.worker], { type: "text/javascript" }));
  private readonly worker: Worker = new Worker(this.script);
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

  /** Starts a worker: on the site's present engine, if a deployment has removed the one that this page came with. */
  static open(): Promise<Connection> {
    return namingPolicy(build.wasm, async () => {
      try {
        return await Connection.openBuild();
      } catch (error) {
        const successor = error instanceof BadDownload && (await successorOf(build));
        if (!successor) throw error;
        if (successor.protocol !== PROTOCOL)
          throw new EngineError("StokesLab has been updated. Reload this page, with Shift held down.");
        build = successor;
        poolFailed = false;
        return Connection.openBuild();
      }
    });
  }

  /** If the thread pool fails, this worker and all later ones have one thread. */
  private static async openBuild(): Promise<Connection> {
    const { wasm, threaded } = build;
    const threads = Math.min(navigator.hardwareConcurrency, MAX_THREADS);
    if (threaded && globalThis.crossOriginIsolated && threads > 1 && !poolFailed) {
      try {
        // The fragment gives this pool a channel of its own: see pool-thread.ts.
        const script = new URL(`${threaded.script}#${crypto.randomUUID()}`, location.href).href;
        const interrupt = new Int32Array(new SharedArrayBuffer(4));
        return await Connection.start(await compile(threaded.wasm), { script, threads, interrupt });
      } catch {
        poolFailed = true;
      }
    }
    return Connection.start(await compile(wasm));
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
    URL.revokeObjectURL(this.script);
    this.traps?.close();
    this.reject?.(error);
  }
}
