/** A problem that the engine refuses. The message says why, and `key` says where. */
export class ProblemError extends Error {
  override readonly name = "ProblemError";
  /** The key path at fault, such as `medium.epsilon`; empty if there is none. */
  readonly key: string;

  constructor(message: string, key: string) {
    super(message);
    this.key = key;
  }
}

/** The engine could not be loaded, or it stopped. The problem may be sound, and the next call starts afresh. */
export class EngineError extends Error {
  override readonly name = "EngineError";
}

/** An error in a form that crosses from a worker. Only a refusal has a `key`. */
export interface Failure {
  message: string;
  key?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  const key = error instanceof Error && error.name === "ProblemError" && "key" in error ? String(error.key) : undefined;
  return { message: messageOf(error), key };
}

export function fromFailure({ message, key }: Failure, options?: ErrorOptions): ProblemError | EngineError {
  return key === undefined
    ? new EngineError(`The solver stopped (${message}).`, options)
    : new ProblemError(message, key);
}
