/** The driver's own error. Drizzle's wrapper quotes the query's parameters, which may be secrets. */
export function withoutQuery(error: unknown): unknown {
  return error instanceof Error && error.message.startsWith("Failed query:") ? error.cause : error;
}

// SQLSTATE classes 08 (connection), 53 (resources) and 57 (shutdown, timeout), a lock timeout, and the network's errors.
const AWAY_CODE =
  /^(08|53|57|55P03|25P03|25006|ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)/;
const AWAY_MESSAGE =
  /Connection terminated|timeout exceeded when trying to connect|not queryable|Query read timeout|^timeout expired|after calling end on the pool|The embedded database (is closed|has stopped)/;

export function isDatabaseAway(error: unknown): boolean {
  const cause = withoutQuery(error);
  if (!(cause instanceof Error)) return false;
  return AWAY_CODE.test(String((cause as { code?: unknown }).code)) || AWAY_MESSAGE.test(cause.message);
}

/** One line for an operator. A refused connection to a name with two addresses has an empty message. */
export function causeOf(error: unknown): string {
  const cause = withoutQuery(error);
  if (cause instanceof AggregateError) return causeOf(cause.errors[0]);
  return (cause instanceof Error ? cause.message : String(cause)).split("\n")[0] ?? "";
}

export function isLockTimeout(error: unknown): boolean {
  return (withoutQuery(error) as { code?: unknown } | undefined)?.code === "55P03";
}

const DISK_FULL = "53100";

const DISK_REFUSAL = "The write was refused, because the disk is full.";

/** The embedded database refuses a write with this before the write can fail. */
export function diskRefusal(): Error {
  return Object.assign(new Error(DISK_REFUSAL), { code: DISK_FULL });
}

export function isDiskRefusal(error: unknown): boolean {
  return causeOf(error) === DISK_REFUSAL;
}

export function isDiskFull(error: unknown): boolean {
  const cause = withoutQuery(error);
  if (!(cause instanceof Error)) return false;
  const { code } = cause as { code?: unknown };
  if (code === DISK_FULL || code === "ENOSPC") return true;
  // A crash of the embedded engine leaves only its last message.
  return code === undefined && cause.message.endsWith("No space left on device");
}
