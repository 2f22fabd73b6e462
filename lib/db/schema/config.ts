import { sql } from "drizzle-orm";
import { bigint, boolean, check, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import type { Documents, Kind } from "../../core/config/configuration";
import { document, instant } from "./columns";

/** One row. Every write locks it, so writes are serial across nodes and revisions commit in order. */
export const installation = pgTable(
  "installation",
  {
    only: boolean("only").primaryKey().default(true),
    epoch: uuid("epoch").notNull().defaultRandom(),
    revision: bigint("revision", { mode: "number" }).notNull().default(0),
    /**
     * The highest schema version of any document that was ever stored. It has no default, which keeps 0.1.0 from
     * starting: that release would serve a newer document as if it were its own.
     */
    schemaVersion: integer("schema_version").notNull(),
    /** History up to this revision is gone, and the past before `prunedUntil` with it. */
    prunedRevision: bigint("pruned_revision", { mode: "number" }).notNull().default(0),
    prunedUntil: instant("pruned_until"),
    /** History that 0.1.0 wrote has yet to be turned into deltas, and its space given back. */
    compactionDue: boolean("compaction_due").notNull().default(false),
    /** These two never change once set, whatever becomes of that person or key. */
    firstAdminId: text("first_admin_id"),
    keyWasMade: boolean("key_was_made").notNull().default(false),
    /**
     * What SDKs know as the epoch. Unlike `epoch`, it also changes whenever the database may have been put back
     * with no node watching, so that they accept a lower revision.
     */
    timeline: uuid("timeline").notNull().defaultRandom(),
  },
  (table) => [check("installation_has_one_row", sql`${table.only}`)],
);

/** The configuration. Nodes query it in memory, so a document needs no columns of its own. */
export const documents = pgTable(
  "documents",
  {
    kind: text("kind").$type<Kind>().notNull(),
    key: text("key").notNull(),
    id: uuid("id").notNull().unique(),
    version: integer("version").notNull(),
    body: document("body").$type<Documents[Kind]>().notNull(),
    createdAt: instant("created_at").notNull(),
    updatedAt: instant("updated_at").notNull(),
    schemaVersion: integer("schema_version").notNull().default(1),
  },
  (table) => [primaryKey({ columns: [table.kind, table.key] })],
);

/** The latest announcement of each topic, for nodes whose pooler passes on no `NOTIFY`. */
export const nodeNotices = pgTable("node_notices", {
  topic: text("topic").primaryKey(),
  id: uuid("id").notNull().defaultRandom(),
  nodeId: uuid("node_id").notNull(),
});
