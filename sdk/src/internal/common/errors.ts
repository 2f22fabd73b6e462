export type ClientErrorCode =
  /** An option, or the way that the client is used, is wrong. */
  | "configuration"
  /** The server answered 401 or 403. */
  | "key_rejected"
  /** The server refused what was sent: sending it again would not help. */
  | "request_refused"
  | "unavailable"
  | "timeout"
  | "malformed_snapshot"
  | "stale_snapshot"
  /** The server has lost its database, so it may have missed changes. */
  | "not_live"
  | "missing_flag"
  | "closed";

/** Every error that the client throws or rejects with. Its message never holds the SDK key. */
export class DimmerClientError extends Error {
  override readonly name = "DimmerClientError";
  readonly code: ClientErrorCode;
  /** How long the server asked to be left alone. */
  readonly retryAfterMs: number;

  constructor(
    code: ClientErrorCode,
    message: string,
    options: { cause?: unknown; retryAfterMs?: number } = {},
  ) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.retryAfterMs = options.retryAfterMs ?? 0;
  }
}

export function messageOf(cause: unknown): string {
  // A host with several addresses fails with an AggregateError that has no message of its own.
  if (cause instanceof AggregateError && !cause.message) return cause.errors.map(messageOf).join(", ");
  if (cause instanceof Error) return cause.message;
  return typeof cause === "string" ? cause : "an unknown error";
}

export function toClientError(cause: unknown): DimmerClientError {
  return cause instanceof DimmerClientError
    ? cause
    : new DimmerClientError("unavailable", messageOf(cause), { cause });
}

export function closedError(): DimmerClientError {
  return new DimmerClientError("closed", "The Dimmer client is closed.");
}

/** The same promise, which still rejects for whoever awaits it, but never as an unhandled rejection. */
export function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
