import { sql } from "drizzle-orm";
import type { Sql } from "../db/database";
import { nodeNotices } from "../db/tables";
import { logUnlessAway } from "./failure";
import { databaseHealth } from "./health";
import { defineService, type Runtime } from "./runtime";
import { every } from "./timers";

const CHANNEL = "dimmer";
/** Stands in a notice in place of a topic. */
const WRITE = "*";
/** The topic by which nodes learn that they are not alone. */
const HELLO = "nodes";
const TOPIC_POLL_MS = 1_000;

/** Whether this node has heard from another since it started. */
const otherNodes = defineService("other-nodes", () => ({ seen: false }));

async function notify(runtime: Runtime, on: Sql, topic: string): Promise<void> {
  await on.execute(sql`select pg_notify(${CHANNEL}, ${`${runtime.nodeId} ${topic}`})`);
}

/** Tells the other nodes of a write, when its transaction commits. */
export function notifyWrite(runtime: Runtime, tx: Sql): Promise<void> {
  return notify(runtime, tx, WRITE);
}

/** By a notice, and by a row for the nodes that get no notices. */
function tellOthers(runtime: Runtime, topic: string): void {
  const { nodeId, database } = runtime;
  if (!databaseHealth(runtime).writable) return;
  database.sql
    .insert(nodeNotices)
    .values({ topic, nodeId })
    .onConflictDoUpdate({ target: nodeNotices.topic, set: { id: sql`default`, nodeId } })
    .returning({ notified: sql`pg_notify(${CHANNEL}, ${`${nodeId} ${topic}`})` })
    .catch(logUnlessAway(runtime, "database"));
}

/**
 * Raises a `topic` event on every node, for data that changes outside the write path, such as what services
 * report. Dashboards then refresh the queries of the feature of that name. Call it once for a batch.
 */
export function announce(runtime: Runtime, topic: string): void {
  void runtime.events.emit("topic", topic);
  if (runtime.database.engine === "postgresql") tellOthers(runtime, topic);
}

function hear(runtime: Runtime, sender: string | undefined, topic: string): void {
  if (sender === runtime.nodeId) return;
  const others = otherNodes(runtime);
  // Answers a node that has just started, but only once. Nodes that start later learn of this one from its writes and
  // announcements.
  if (topic === HELLO && !others.seen) tellOthers(runtime, HELLO);
  others.seen = true;
  if (topic === WRITE) void databaseHealth(runtime).poll();
  else if (topic !== HELLO) void runtime.events.emit("topic", topic);
}

async function pollTopics(runtime: Runtime): Promise<void> {
  const read = (): Promise<(typeof nodeNotices.$inferSelect)[]> =>
    runtime.database.sql.select().from(nodeNotices);
  let known = await read();
  every(runtime, "database", TOPIC_POLL_MS, async () => {
    if (!databaseHealth(runtime).reachable) return;
    const before = new Set(known.map(({ id }) => id));
    known = (await read().catch(logUnlessAway(runtime, "database"))) ?? known;
    for (const { id, topic, nodeId } of known) {
      if (before.has(id)) continue;
      hear(runtime, nodeId, topic);
      // This node's own announcement may have overwritten another's.
      if (nodeId === runtime.nodeId && topic !== HELLO && otherNodes(runtime).seen)
        void runtime.events.emit("topic", topic);
    }
  });
}

/** Keeps this node level with the others. */
export async function followOtherNodes(runtime: Runtime): Promise<void> {
  const { database } = runtime;
  if (!database.server) return;
  const health = databaseHealth(runtime);
  health.start();
  const onNotice = (payload: string): void => {
    const [sender, topic = WRITE] = payload.split(" ");
    hear(runtime, sender, topic);
  };
  await (database.server.listens ? database.listen(CHANNEL, onNotice, health.poll) : pollTopics(runtime));
  tellOthers(runtime, HELLO);
}
