import type { Documents, Kind } from "@/lib/core/config/configuration";
import type { Stored } from "@/lib/core/config/documents";
import type { Role } from "@/lib/core/roles";
import { versionSchema } from "@/lib/core/schema/common";
import { command, query, type Command, type Query } from "../write/verb";
import { findDocument, latestConfiguration, targetSchema } from "./find";

export const versionedTargetSchema = targetSchema.extend({ version: versionSchema });

export function getVerb<K extends Kind>(kind: K): Query<typeof targetSchema, Stored<Documents[K]>> {
  return query({ role: "viewer", input: targetSchema }, async ({ runtime }, { id }) =>
    runtime.config.stored(findDocument(runtime, await latestConfiguration(runtime), kind, id)),
  );
}

export function deleteVerb(kind: Kind, role: Role = "editor"): Command<typeof versionedTargetSchema, void> {
  return command({ role, input: versionedTargetSchema }, (change, { id, version }) =>
    change.remove(kind, change.find(kind, id, version).key),
  );
}
