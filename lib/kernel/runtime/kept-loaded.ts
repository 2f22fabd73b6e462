import { DimmerError } from "@/lib/base/errors";
import { MINUTE_MS } from "@/lib/base/time";
import { causeOf } from "../db/errors";
import { databaseHealth } from "./health";
import type { Runtime } from "./runtime";
import { every } from "./timers";

const REFRESH_MS = MINUTE_MS;
const RETRY_MS = 1_000;

export interface KeptLoaded {
  /** Loads now. A failure is logged and tried again, and what was loaded before stays. */
  refresh(): Promise<void>;
  /** For the start: it rejects if the load fails, since a node with nothing loaded would refuse everyone. */
  loadOrFail(): Promise<void>;
}

/** Keeps a table in memory, for requests that must not touch the database. `what` names it in an error. */
export function keepLoaded(
  runtime: Runtime,
  name: string,
  what: string,
  load: () => Promise<void>,
): KeptLoaded {
  let failure: { error: unknown } | undefined;
  const refresh = every(runtime, name, REFRESH_MS, async () => {
    try {
      await load();
      failure = undefined;
    } catch (error) {
      failure = { error };
      throw error;
    }
  });
  // The load that failed may have held a revocation, which cannot wait a minute for the next one.
  every(runtime, name, RETRY_MS, async () => failure && databaseHealth(runtime).reachable && refresh());

  return {
    refresh,
    async loadOrFail() {
      await refresh();
      if (failure) throw new DimmerError("unavailable", `Cannot load ${what}: ${causeOf(failure.error)}`);
    },
  };
}
