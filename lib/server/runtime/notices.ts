import { sql } from "drizzle-orm";
import type { Sql } from "@/lib/db/database";
import { logError } from "./failure";
import { defineService, type Runtime } from "./runtime";
import { every } from "./timers";

const CHANNEL = "dimmer";
/** Covers a lost notice. */
const REVISION_POLL_MS = 1_000;
/** Stands in a notice in place of a topic. */
const WRITE = "*";

async function notify(runtime: Runtime, on: Sql, topic: string): Promise<void> {
  await on.execute(sql`select pg_notify(${CHANNEL}, ${`${runtime.nodeId} ${topic}`})`);
}

/** Tells the other nodes of a write, when its transaction commits. */
export function notifyWrite(runtime: Runtime, tx: Sql): Promise<void> {
  return notify(runtime, tx, WRITE);
}

/**
 * Raises a `topic` event on every node, for data that changes outside the write path, such as what services
 * report. Dashboards then refresh the queries of the capability of that name. Call it once for a batch.
 */
export function announce(runtime: Runtime, topic: string): void {
  void runtime.events.emit("topic", topic);
  if (runtime.database.engine === "embedded") return;
  notify(runtime, runtime.database.sql, topic).catch((error: unknown) =>
    logError(runtime, "database", error),
  );
}

export const databaseHealth = defineService("database-health", () => ({ reachable: true }));

/** Keeps this node level with the others. */
export async function followOtherNodes(runtime: Runtime): Promise<void> {
  if (runtime.database.engine === "embedded") return;
  const health = databaseHealth(runtime);
  const catchUp = every(runtime, "database", REVISION_POLL_MS, async () => {
    const wasAway = !health.reachable;
    try {
      await runtime.config.sync();
      health.reachable = true;
      if (wasAway) runtime.logger("database").info("the database is back");
    } catch (error) {
      // An outage is logged when it begins, not on every poll.
      health.reachable = false;
      if (!wasAway) throw error;
    }
  });
  const onNotice = (payload: string): void => {
    const [sender, topic = WRITE] = payload.split(" ");
    if (sender !== runtime.nodeId) void (topic === WRITE ? catchUp() : runtime.events.emit("topic", topic));
  };
  await runtime.database.listen(CHANNEL, onNotice, catchUp);
}
