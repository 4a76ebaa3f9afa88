// One worker: starting it, and talking to it.

import { EngineError, fromFailure } from "./errors";
import { giveUpThreads, type Loaded } from "./loader";
import { namingPolicy } from "./policy";
import type { Reply, Run, Start } from "./protocol";
import type { Progress } from "./types";

/** A pool that has not started, or an idle worker that has not answered, is given up after this long. */
const SILENCE_MS = 5000;
/** How long an interrupted solve may go on before its worker is ended, which loses the engine's tables. */
const GRACE_MS = { withFlag: 700, withoutFlag: 100 };

/** The worker was dead before it got the request, or its pool broke down. The request is worth sending again. */
export class LostWorker extends EngineError {}

/** The small engine leaves the request to the full one. */
export class NeedsFullEngine extends EngineError {}

export interface Answer<Output> {
  output: Output;
  milliseconds: number;
  threads: number;
}

export class Connection {
  private closed = false;
  private readonly module: WebAssembly.Module;
  private readonly script: string;
  private readonly worker: Worker;
  private readonly pool: Start["pool"];
  private readonly traps?: BroadcastChannel;
  private timer?: ReturnType<typeof setTimeout>;
  private reject?: (error: Error) => void;

  private constructor({ worker, module, pool }: Loaded) {
    this.module = module;
    // The worker starts from a blob, so that it runs on any origin.
    this.script = URL.createObjectURL(new Blob([worker], { type: "text/javascript" }));
    this.worker = new Worker(this.script);
    this.pool = pool && {
      // The fragment gives this pool a channel of its own: see pool-thread.ts.
      script: new URL(`${pool.script}#${crypto.randomUUID()}`, location.href).href,
      threads: pool.threads,
      interrupt: new Int32Array(new SharedArrayBuffer(4)),
    };
    this.traps = this.pool && new BroadcastChannel(this.pool.script);
    this.traps?.addEventListener("message", ({ data }) => this.crash(fromFailure({ message: data })));
    this.worker.onerror = (event: ErrorEvent): void => {
      event.preventDefault();
      this.crash(fromFailure({ message: event.message || "its worker could not run" }));
    };
  }

  static open(engine: Loaded): Promise<Connection> {
    return namingPolicy(async () => {
      const connection = new Connection(engine);
      const { module, pool } = connection;
      if (pool) connection.closeAfter(SILENCE_MS, new EngineError("The thread pool did not start."));
      await connection.send({ type: "start", module, pool });
      return connection;
    });
  }

  /** Whether the worker is alive, and has that engine. */
  runs({ module }: Loaded): boolean {
    return !this.closed && this.module === module;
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
    setTimeout(() => reject && this.reject === reject && this.close(), grace);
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
          if (data.type === "declined") reject(new NeedsFullEngine("This needs the full engine."));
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
    if (this.pool) giveUpThreads();
    this.close(this.pool ? new LostWorker(error.message) : error);
  }

  /** Ends the worker. A running operation rejects with `error`. */
  close(error: Error = new EngineError("Interrupted.")): void {
    this.closed = true;
    this.worker.terminate();
    URL.revokeObjectURL(this.script);
    this.traps?.close();
    this.reject?.(error);
  }
}
