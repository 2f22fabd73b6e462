import { DAY_MS } from "@/lib/base/time";
import { lineage } from "@/lib/engine/levels/chain";
import type { LoggerSource, Observation } from "./sources";

// A client of smplkit's protocol keeps the last level that it was shown. So after Dimmer stops overriding a logger,
// we keep showing it with the code's level (it stays "pinned") until every such client has had time to read that.

const DAYS_PINNED_AFTERWARDS = 7;
const WHILE_MOVED = new Date("9999-01-01T00:00:00Z");

export function isPinned({ pinnedUntil }: LoggerSource): boolean {
  return pinnedUntil !== null && pinnedUntil.getTime() > Date.now();
}

/** What `pinnedUntil` becomes when an SDK key reads the logger, or null if it stays. */
export function nextPin(sources: readonly LoggerSource[], moved: boolean): Date | null {
  const wasMoved = ({ pinnedUntil }: LoggerSource): boolean =>
    pinnedUntil?.getTime() === WHILE_MOVED.getTime();
  if (moved) return sources.every(wasMoved) ? null : WHILE_MOVED;
  // A whole day, so that many loggers are stored by one statement.
  const day = Math.ceil(Date.now() / DAY_MS) + DAYS_PINNED_AFTERWARDS;
  return sources.some(wasMoved) ? new Date(day * DAY_MS) : null;
}

/**
 * If such a client makes a logger during a boost, the logger inherits the boosted level and is reported with it.
 * Stored as the code's level, that would outlast the boost. So we use the code's level of its nearest reported
 * ancestor.
 */
export function withCodeLevel(
  observed: Observation,
  reported: ReadonlyMap<string, readonly LoggerSource[]>,
  inSameReport: (logger: string) => Observation | undefined,
): Observation {
  if (observed.level !== null) return observed;
  const sourceOf = (logger: string): LoggerSource | undefined =>
    reported
      .get(logger)
      ?.find(
        ({ environment, service }) => environment === observed.environment && service === observed.service,
      );
  const ancestors = lineage(observed.logger).slice(1);
  const nearest = ancestors.find((logger) => sourceOf(logger) ?? inSameReport(logger)?.level);
  // A service reports a logger before it applies any level to it.
  if (nearest === undefined || inSameReport(nearest)) return observed;
  // The nearest may itself be too new to have been pinned.
  const sources = ancestors.flatMap((logger) => sourceOf(logger) ?? []);
  return sources.some(isPinned)
    ? { ...observed, resolvedLevel: sources[0]?.resolvedLevel ?? null }
    : observed;
}
