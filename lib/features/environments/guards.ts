import { and, eq, isNull } from "drizzle-orm";
import { DimmerError, invalid } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { apiKeys } from "@/lib/features/access/tables";
import type { Edit } from "@/lib/kernel/model/configuration";
import { authorise } from "@/lib/kernel/write/caller";
import type { Change } from "@/lib/kernel/write/change";

/** Runs on every write, so that no undo or import gets around what the environment verbs demand. */
export async function checkEnvironments(change: Change, edits: readonly Edit[]): Promise<void> {
  for (const { kind, key, after } of edits) {
    if (kind !== "environment") continue;
    authorise(change.actor, "admin");
    const count = change.configuration.environment.size;
    if (count > LIMITS.environments)
      throw invalid(["key"], `There can be at most ${LIMITS.environments} environments.`);
    if (count === 0) throw new DimmerError("conflict", "The last environment cannot be deleted.");
    if (after) continue;

    const keys = await change.tx
      .select({ name: apiKeys.name })
      .from(apiKeys)
      .where(and(eq(apiKeys.environment, key), isNull(apiKeys.revokedAt)));
    if (keys.length === 0) continue;
    const names = keys.map(({ name }) => `key "${name}"`).join(", ");
    throw new DimmerError("in_use", `The environment "${key}" cannot be deleted: it is used by ${names}.`);
  }
}
