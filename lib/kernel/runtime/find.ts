import { z } from "zod";
import { invalid, notFound } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import type { Configuration, Documents, Kind } from "../model/configuration";
import { logUnlessAway } from "./failure";
import { databaseHealth } from "./health";
import type { Scope } from "./runtime";

/** How a verb names its target: by key or by id. */
export const targetSchema = z.object({ id: z.string().min(1).max(LIMITS.nameLength) });

export function findDocument<K extends Kind>(
  scope: Scope,
  configuration: Configuration,
  kind: K,
  keyOrId: string,
): Documents[K] {
  const documents = configuration[kind] as ReadonlyMap<string, Documents[K]>;
  const found =
    documents.get(keyOrId) ??
    [...documents.values()].find((document) => scope.config.meta(document)?.id === keyOrId);
  if (!found) throw notFound(kind, keyOrId);
  return found;
}

/** The latest configuration. While the database is away it is the last one known, so that people can still look. */
export async function latestConfiguration({ runtime, config }: Scope): Promise<Configuration> {
  const { head, database } = runtime;
  // Only another node can have written something that this one lacks.
  if (database.engine === "postgresql" && databaseHealth(runtime).reachable)
    await head.sync().catch(logUnlessAway(runtime, "database"));
  return config.current();
}

/** The environment that an input's field `environment` names. */
export function requireEnvironment({ environment }: Configuration, key: string): Documents["environment"] {
  const found = environment.get(key);
  if (!found) throw invalid(["environment"], `There is no environment "${key}".`);
  return found;
}
