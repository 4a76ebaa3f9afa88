// Waiting that can be aborted.

/** Settles as `promise` does, but rejects with the signal's reason as soon as that aborts. */
export function abortable<Value>(promise: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Runs tasks one after another. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  /** An abort rejects at once. A task that has begun by then still holds up the next, until it ends. */
  add<Value>(task: () => Promise<Value>, signal?: AbortSignal): Promise<Value> {
    const value = this.last.then(() => {
      signal?.throwIfAborted();
      return task();
    });
    this.last = value.then(
      () => undefined,
      () => undefined,
    );
    return abortable(value, signal);
  }
}
