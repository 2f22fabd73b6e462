import { sql, type SQL } from "drizzle-orm";
import { contexts } from "../tables";

const BATCH_SIZE = 250;

/**
 * Conditions that each pick a few of these contexts, whose ids are joined by commas. The embedded database runs one
 * statement at a time, so a kill would wait behind one that read every context.
 */
export function inBatches(joinedIds: string | null | undefined): SQL[] {
  const ids = joinedIds?.split(",") ?? [];
  const batches: SQL[] = [];
  while (ids.length > 0)
    batches.push(
      sql`${contexts.id} = any(string_to_array(${ids.splice(0, BATCH_SIZE).join()}, ',')::uuid[])`,
    );
  return batches;
}
