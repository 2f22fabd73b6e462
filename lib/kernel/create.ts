import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { DimmerError } from "@/lib/base/errors";
import { embeddedDatabasePath, openDatabase } from "./db/open";
import { gatherTables } from "./db/table-lists";
import type { Manifest } from "./manifest";
import type { Kinds } from "./model/configuration";
import { logError } from "./runtime/failure";
import { createLogs } from "./runtime/logs";
import type { Runtime, Scope } from "./runtime/runtime";
import type { Settings } from "./runtime/settings";
import { loadStores } from "./stores/configuration";
import { createEvents } from "./stores/events";
import { createSnapshotStore } from "./stores/snapshots";
import { startThread } from "./thread";

export interface OwnedRuntime extends Runtime {
  close(): Promise<void>;
}

/** Opens the database and loads the configuration. It starts no background work: see `startNode`. */
export async function createRuntime(
  settings: Settings,
  features: readonly Manifest[],
): Promise<OwnedRuntime> {
  const logs = createLogs(settings.logLevel);
  const events = createEvents((error) => logError(logs, "events", error));
  const database = await openDatabase(settings, logs.logger("database"));
  const stops: (() => unknown)[] = [() => database.close()];

  async function close(): Promise<void> {
    for (let stop = stops.pop(); stop; stop = stops.pop()) {
      try {
        await stop();
      } catch (error) {
        logError(logs, "server", error);
      }
    }
  }

  try {
    const kinds: Kinds = Object.assign({}, ...features.map((feature) => feature.kinds));
    const { head, config } = await loadStores(database, events, kinds);
    const defaultScope: Scope = {
      key: "default",
      get runtime() {
        return runtime;
      },
      config,
      snapshots: createSnapshotStore({ ...head.current(), configuration: config.current() }, events),
      services: new Map(),
    };
    const runtime: OwnedRuntime = {
      nodeId: randomUUID(),
      settings,
      database,
      events,
      tables: gatherTables(features),
      kinds,
      hooks: features.flatMap(({ hooks = [] }) => hooks),
      queries: Object.assign({}, ...features.map(({ queries }) => queries)),
      head,
      scopes: [defaultScope],
      defaultScope,
      logs,
      logger: logs.logger,
      startThread,
      services: new Map(),
      onStop: (stop) => void stops.push(stop),
      close,
    };
    for (const feature of features) await feature.prepare?.(runtime);
    return runtime;
  } catch (error) {
    await close();
    throw error;
  }
}

/** For a command that works on an installation: in the wrong folder it must not create an empty one. */
export async function openExistingRuntime(
  settings: Settings,
  features: readonly Manifest[],
): Promise<OwnedRuntime> {
  if (settings.databaseUrl || existsSync(embeddedDatabasePath(settings.dataDir)))
    return createRuntime(settings, features);
  throw new DimmerError(
    "not_found",
    `There is no database in ${settings.dataDir}: set DIMMER_DATA_DIR or DATABASE_URL as for the server.`,
  );
}
