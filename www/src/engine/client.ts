// The page's queue of requests to its one worker.

import { type Answer, Connection, LostWorker } from "./connection";
import type { Input, Operation, Output, SolveOptions } from "./types";

export type { Answer };

let connection: Connection | undefined;
let queue: Promise<unknown> = Promise.resolve();

async function send(operation: Operation, input: unknown, options: SolveOptions): Promise<Answer<unknown>> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  if (!connection || connection.closed) connection = await Connection.open();
  signal?.throwIfAborted();
  const running = connection;
  const interrupt = (): void => running.interrupt();
  signal?.addEventListener("abort", interrupt);
  try {
    return await running.run({ type: "run", operation, input }, (progress) => {
      if (!signal?.aborted) onProgress?.(progress);
    });
  } finally {
    signal?.removeEventListener("abort", interrupt);
  }
}

/** Runs an operation in the worker, after those already asked for. An abort rejects at once. */
export function request<Name extends Operation>(
  operation: Name,
  input: Input<Name>,
  options: SolveOptions = {},
): Promise<Answer<Output<Name>>> {
  const attempt = (): Promise<Answer<unknown>> => send(operation, input, options);
  const answer = queue
    .then(attempt)
    .catch((error) => (error instanceof LostWorker ? attempt() : Promise.reject(error)));
  queue = answer.then(
    () => undefined,
    () => undefined,
  );
  const { signal } = options;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    (answer as Promise<Answer<Output<Name>>>)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}
