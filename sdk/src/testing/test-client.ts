import type { Json } from "@/lib/base/json";
import { LEVELS, normaliseLoggerName, type Level } from "@/lib/engine/level";
import type { Snapshot, SnapshotFlag, SnapshotLogger } from "@/lib/engine/snapshot/snapshot";
import { createClient } from "../internal/client/create-client";
import type { DimmerClient } from "../internal/client/types";
import type { ContextLike } from "../internal/common/context-like";
import { DimmerClientError } from "../internal/common/errors";
import type { ClientOptions } from "../internal/common/options";
import type { FlagKey } from "../internal/reading/keys";
import { flagForEveryone, withValueFor } from "./test-flag";

export interface TestClientOptions extends Pick<
  ClientOptions,
  "service" | "globalContext" | "contextProvider" | "onNoDefault" | "onExposure" | "logger"
> {
  /** The value that everyone gets, by flag. A duration is ISO 8601 text. */
  flags?: Partial<Record<FlagKey, Json>>;
  /** By logger. Descendants inherit, and `root` covers all. */
  levels?: Record<string, Level>;
}

/** A real client with no server. Each change has applied, and listeners have run, when its call returns. */
export interface TestClient extends Required<DimmerClient> {
  /** Gives everyone this value, whatever was set before. */
  setFlag(key: FlagKey, value: Json): void;
  /**
   * Gives this value only to contexts that have these attributes; a list means any of its members. The latest
   * match wins. The others keep their value, which for a boolean flag that has none is false.
   */
  setFlagFor(key: FlagKey, attributes: ContextLike, value: Json): void;
  /** Makes the flag missing, so that the code's default is used. */
  removeFlag(key: FlagKey): void;
  /** Null removes the setting. */
  setLevel(logger: string, level: Level | null): void;
  /** Goes back to the flags and levels that the client was created with. */
  reset(): void;
}

/**
 * @example
 * const dimmer = createTestClient({ flags: { "new-checkout": true }, levels: { "app.payments": "DEBUG" } });
 */
export function createTestClient(options: TestClientOptions = {}): TestClient {
  const { flags: firstFlags = {}, levels: firstLevels = {}, ...clientOptions } = options;
  const flags = new Map<string, SnapshotFlag>();
  const loggers = new Map<string, SnapshotLogger>();
  let revision = 0;

  function putLevel(name: string, level: Level | null): void {
    const key = normaliseLoggerName(name);
    if (level === null) return void loggers.delete(key);
    if (!LEVELS.includes(level))
      throw new DimmerClientError("configuration", `A level is one of ${LEVELS.join(", ")}.`);
    loggers.set(key, { key, level, environmentLevel: null, rules: [], group: null });
  }

  function putFlagFor(key: string, attributes: ContextLike, value: Json): void {
    const flag = flags.get(key) ?? (typeof value === "boolean" ? flagForEveryone(key, false) : undefined);
    if (!flag) throw new DimmerClientError("configuration", `Give "${key}" a value for everyone first.`);
    flags.set(key, withValueFor(flag, value, attributes));
  }

  function putFirst(): void {
    flags.clear();
    loggers.clear();
    for (const [key, value] of Object.entries(firstFlags))
      if (value !== undefined) flags.set(key, flagForEveryone(key, value));
    for (const [name, level] of Object.entries(firstLevels)) putLevel(name, level);
  }

  function nextSnapshot(): Snapshot {
    revision += 1;
    const position = { version: `test-${revision}`, epoch: "test", revision };
    const unused = { segments: [], holdouts: [], groups: [], boosts: [] };
    return {
      environment: "test",
      ...position,
      ...unused,
      flags: [...flags.values()],
      loggers: [...loggers.values()],
    };
  }

  putFirst();
  const client = createClient({ ...clientOptions, snapshot: nextSnapshot() });

  function applied<Args extends unknown[]>(change: (...args: Args) => unknown): (...args: Args) => void {
    return (...args) => {
      change(...args);
      client.setSnapshot(nextSnapshot());
    };
  }

  return Object.assign(client, {
    setFlag: applied((key: string, value: Json) => flags.set(key, flagForEveryone(key, value))),
    setFlagFor: applied(putFlagFor),
    removeFlag: applied((key: string) => flags.delete(key)),
    setLevel: applied(putLevel),
    reset: applied(putFirst),
  });
}
