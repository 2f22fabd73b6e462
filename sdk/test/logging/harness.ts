import { AsyncLocalStorage } from "node:async_hooks";
import { onTestFinished } from "vitest";
import type { Context } from "@/lib/base/json";
import { compileSnapshot } from "@/lib/engine/compile/compile";
import type { Level } from "@/lib/engine/level";
import type { LoggerReport } from "@/lib/engine/snapshot/protocol";
import type { SnapshotBoost, SnapshotLogger } from "@/lib/engine/snapshot/snapshot";
import type { Engine } from "@/lib/engine/types";
import { Diagnostics } from "../../src/internal/common/diagnostics";
import { createLogging } from "../../src/internal/logging/logging";
import { ServerClock } from "../../src/internal/store/server-clock";

export interface Settings {
  loggers?: Record<string, Level | Partial<SnapshotLogger>>;
  groups?: Record<string, Level | null>;
  boosts?: Partial<SnapshotBoost>[];
}

export const ACME = [{ attribute: "account.key", operator: "eq" as const, value: "acme" }];

function compile({ loggers = {}, groups = {}, boosts = [] }: Settings): Engine {
  const unset = { level: null, environmentLevel: null, rules: [] };
  return compileSnapshot({
    environment: "production",
    flags: [],
    segments: [],
    holdouts: [],
    loggers: Object.entries(loggers).map(([key, setting]) => ({
      key,
      group: null,
      ...unset,
      ...(typeof setting === "string" ? { environmentLevel: setting } : setting),
    })),
    groups: Object.entries(groups).map(([key, environmentLevel]) => ({
      key,
      parent: null,
      ...unset,
      environmentLevel,
    })),
    boosts: boosts.map((boost, index) => ({
      key: `boost-${index}`,
      logger: null,
      group: null,
      level: "DEBUG",
      expiresAt: new Date(Date.now() + 900_000).toISOString(),
      service: null,
      conditions: [],
      except: [],
      ...boost,
    })),
  });
}

/** The logging half of a client, on the real engine, with the network replaced by `set` and `reports`. */
export function createHarness(initial: Settings = {}) {
  const ambient = new AsyncLocalStorage<Context>();
  const subscribers = new Set<() => void>();
  const reports: LoggerReport[] = [];
  const warnings: string[] = [];
  const server = { reachable: true, refreshes: 0 };
  let engine = compile(initial);

  const { logging, close } = createLogging({
    service: "checkout",
    instance: "one",
    clock: new ServerClock(new Diagnostics()),
    engine: () => engine,
    onEngineChange(listener) {
      subscribers.add(listener);
      return () => subscribers.delete(listener);
    },
    initialize: async () => {},
    refresh: async () => server.refreshes++,
    context: (explicit) => ({ ...ambient.getStore(), ...explicit }),
    async reportLoggers(report) {
      if (!server.reachable) throw new Error("unreachable");
      reports.push(report);
    },
    warn: (message) => warnings.push(message),
  });
  onTestFinished(close);

  return {
    logging,
    close,
    reports,
    warnings,
    server,
    set(settings: Settings) {
      engine = compile(settings);
      for (const subscriber of subscribers) subscriber();
    },
    forAccount: <T>(key: string, work: () => T) => ambient.run({ account: { key } }, work),
    /** The code's level of every logger reported so far. */
    async reported() {
      await logging.refresh();
      return Object.fromEntries(reports.flatMap((r) => r.loggers).map((l) => [l.id, l.resolved_level]));
    },
  };
}

/** Two customers' requests, which take turns at every step. */
export async function interleave(harness: ReturnType<typeof createHarness>, log: (message: string) => void) {
  const request = (account: string) =>
    harness.forAccount(account, async () => {
      for (const step of [1, 2]) {
        await new Promise(setImmediate);
        log(`${account} ${step}`);
      }
    });
  await Promise.all([request("other"), request("acme")]);
  log("outside a request");
}
