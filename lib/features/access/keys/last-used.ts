import { sql } from "drizzle-orm";
import { createBatch } from "@/lib/kernel/reports/batch";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { apiKeys } from "../tables";

const FLUSH_MS = 10_000;
/** Only live secrets are noted, so this is far more than ever waits. */
const MOST_WAITING = 100_000;

/** The latest use of each secret, with its time in epoch milliseconds. */
export const lastUsed = defineService("key-last-used", (runtime) =>
  createBatch<{ id: string; hash: string; at: number }>(runtime, {
    topic: "keys",
    intervalMs: FLUSH_MS,
    capacity: MOST_WAITING,
    keyOf: ({ hash }) => hash,
    write(rows) {
      const uses = rows.map((use) => ({ ...use, at: new Date(use.at) }));
      return runtime.database.sql.execute(sql`
        with used as (
          select id, max(at) as at, max(at) filter (where hash <> secret_hash) as old_at
          from json_to_recordset(${JSON.stringify(uses)}::text::json) as uses(id uuid, hash text, at timestamptz)
          join ${apiKeys} using (id)
          group by id
        ),
        -- Nodes lock in the same order, so their batches cannot deadlock.
        locked as (select id from ${apiKeys} where id in (select id from used) order by id for update)
        update ${apiKeys}
        set last_used_at = greatest(last_used_at, used.at),
            old_secret_last_used_at = greatest(old_secret_last_used_at, used.old_at)
        from used join locked using (id)
        where ${apiKeys.id} = used.id`);
    },
  }),
);
