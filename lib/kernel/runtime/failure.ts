import { isDimmerError, type Failure } from "@/lib/base/errors";
import { causeOf, isDatabaseAway, isDiskFull, isDiskRefusal, withoutQuery } from "../db/errors";
import type { Runtime } from "./runtime";

/** Logs an error that no caller will see, without any query's parameters. */
export function logError(runtime: Pick<Runtime, "logger">, name: string, error: unknown): void {
  // `watchDisk` logs this once, where every refused write would fill the log.
  if (isDiskRefusal(error)) return;
  if (isDiskFull(error)) return runtime.logger(name).warn({ cause: causeOf(error) }, "no room on the disk");
  if (isDatabaseAway(error))
    return runtime.logger(name).warn({ cause: causeOf(error) }, "the database is unreachable");
  const cause = withoutQuery(error);
  runtime.logger(name).error({ stack: cause instanceof Error ? cause.stack : undefined }, causeOf(error));
}

/** A `catch` handler for work that can be done without. An outage is logged by the poll; anything else, here. */
export function logUnlessAway(runtime: Pick<Runtime, "logger">, name: string): (error: unknown) => undefined {
  return (error) => void (isDatabaseAway(error) || logError(runtime, name, error));
}

/** What to tell the user about an error. One that is not theirs is logged, and its text stays private. */
export function toFailure(runtime: Pick<Runtime, "logger">, error: unknown): Failure {
  if (isDimmerError(error)) {
    return { code: error.code, message: error.message, issues: error.issues, details: error.details };
  }
  logError(runtime, "http", error);
  if (isDiskFull(error)) {
    const message =
      "The database's disk is full, so nothing was saved. Services keep their flags and levels. Free some space, and try again.";
    return { code: "unavailable", message, issues: [] };
  }
  return isDatabaseAway(error)
    ? {
        code: "unavailable",
        message: "The database is unreachable. Services keep their flags and levels; try again shortly.",
        issues: [],
      }
    : {
        code: "internal",
        message: "Something went wrong on the server. Its log has the details.",
        issues: [],
      };
}
