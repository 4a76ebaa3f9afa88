// The page's queue of requests to its one worker.

import type { Waiter } from "./compile";
import { type Answer, Connection, LostWorker, NeedsFullEngine } from "./connection";
import { giveUpThreads, load, type Need } from "./loader";
import type { Run } from "./protocol";
import { abortable, Queue } from "./queue";
import type { Input, Operation, Output, ProgressOf, SolveRequest } from "./types";

export type { Answer, Waiter };

export interface RequestOptions<Name extends Operation = Operation> extends Need {
  onProgress?(progress: ProgressOf<Name>): void;
}

const queue = new Queue();
let connection: Connection | undefined;

/** Only a shortcut, which saves a download. It is the small engine that knows what it cannot do. */
function plainlyNeedsFull({ operation, input }: Run): boolean {
  if (operation !== "solve") return !["solveEach", "redistributionMap", "normalize"].includes(operation);
  const { medium, output } = (input as SolveRequest).problem ?? {};
  if (output?.instrument || output?.responses) return true;
  return medium?.kind === "atmosphere" || medium?.kind === "cloud" || "fineStructure" in Object(medium);
}

/** A worker with the page's present engine. If its pool does not start, it and all later ones have one thread. */
async function connect(options: RequestOptions): Promise<Connection> {
  const engine = await load(options);
  if (connection?.runs(engine)) return connection;
  connection?.close();
  try {
    connection = await Connection.open(engine);
    return connection;
  } catch (error) {
    if (!engine.pool) throw error;
    giveUpThreads();
    return connect(options);
  }
}

async function send(run: Run, options: RequestOptions): Promise<Answer<unknown>> {
  const { signal, onProgress } = options;
  const running = await connect(options);
  signal?.throwIfAborted();
  const interrupt = (): void => running.interrupt();
  signal?.addEventListener("abort", interrupt);
  try {
    return await running.run(run, (progress) => {
      if (!signal?.aborted) onProgress?.(progress);
    });
  } finally {
    signal?.removeEventListener("abort", interrupt);
  }
}

/** The download is outside the queue, so that it holds up no request that the small engine can answer. */
async function loadAndSend(run: Run, options: RequestOptions): Promise<Answer<unknown>> {
  await abortable(load(options), options.signal);
  const attempt = (): Promise<Answer<unknown>> => send(run, options);
  return queue.add(
    () => attempt().catch((error) => (error instanceof LostWorker ? attempt() : Promise.reject(error))),
    options.signal,
  );
}

/** Runs an operation in the worker, on an engine that can do it. An abort rejects at once. */
export function request<Name extends Operation>(
  operation: Name,
  input: Input<Name>,
  options: RequestOptions<Name> = {},
): Promise<Answer<Output<Name>>> {
  const run: Run = { type: "run", operation, input };
  return loadAndSend(run, { ...options, full: options.full || plainlyNeedsFull(run) }).catch((error) =>
    error instanceof NeedsFullEngine ? loadAndSend(run, { ...options, full: true }) : Promise.reject(error),
  ) as Promise<Answer<Output<Name>>>;
}
