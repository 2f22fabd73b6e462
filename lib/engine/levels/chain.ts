import type { SnapshotGroup, SnapshotLevels, SnapshotLogger } from "../snapshot/snapshot";

export const ROOT_LOGGER = "root";

export interface LevelSettings {
  loggers: ReadonlyMap<string, SnapshotLogger>;
  groups: ReadonlyMap<string, SnapshotGroup>;
}

/** A logger or group that may decide a level. `settings` is absent for an unmanaged logger. */
export interface ChainLink {
  kind: "logger" | "group";
  key: string;
  settings: SnapshotLevels | undefined;
}

/** `a.b.c`, `a.b`, `a`, `root` */
export function lineage(logger: string): string[] {
  const names = [logger];
  for (let dot = logger.lastIndexOf("."); dot > 0; dot = logger.lastIndexOf(".", dot - 1)) {
    names.push(logger.slice(0, dot));
  }
  return names.at(-1) === ROOT_LOGGER ? names : [...names, ROOT_LOGGER];
}

/** Everything that a logger inherits from, nearest first. A group stands only where it first appears. */
export function chainOf(logger: string, { loggers, groups }: LevelSettings): ChainLink[] {
  const chain: ChainLink[] = [];
  const seenGroups = new Set<string>();
  for (const name of lineage(logger)) {
    const settings = loggers.get(name);
    chain.push({ kind: "logger", key: name, settings });
    for (let key = settings?.group; key && !seenGroups.has(key); key = groups.get(key)?.parent) {
      seenGroups.add(key);
      chain.push({ kind: "group", key, settings: groups.get(key) });
    }
  }
  return chain;
}
