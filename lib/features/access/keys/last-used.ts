import { sql } from "drizzle-orm";
import type { KeyIdentity } from "@/lib/http/router/keys";
import { announce } from "@/lib/kernel/runtime/notices";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";
import { apiKeys } from "../tables";

const FLUSH_MS = 10_000;

export interface LastUsed {
  note(key: KeyIdentity, now: number): void;
  flush(): Promise<void>;
}

/** Gathers the uses of keys in memory, and writes them in one statement. */
export const lastUsed = defineService("key-last-used", (runtime): LastUsed => {
  let pending = new Map<KeyIdentity, number>();

  async function write(): Promise<void> {
    if (pending.size === 0) return;
    const batch = pending;
    pending = new Map();
    const uses = [...batch].map(([{ id, secretHash }, at]) => ({ id, hash: secretHash, at: new Date(at) }));
    try {
      await runtime.database.sql.execute(sql`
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
    } catch (error) {
      pending = new Map([...batch, ...pending]);
      throw error;
    }
    announce(runtime, "keys");
  }

  runtime.onStop(write);
  return { note: (key, now) => void pending.set(key, now), flush: every(runtime, "keys", FLUSH_MS, write) };
});
