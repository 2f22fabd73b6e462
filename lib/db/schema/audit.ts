import { sql } from "drizzle-orm";
import { bigint, index, integer, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import type { Delta } from "../../core/delta/delta";
import { document, instant } from "./columns";
import { documents } from "./config";

/**
 * Every change. It is also the log from which nodes catch up, and from which the past is rebuilt. Nodes of 0.1.0
 * follow it through the view `audit_events`, which a migration made.
 */
export const auditEvents = pgTable(
  "audit_history",
  {
    id: uuid("id").primaryKey(),
    /** The rows of one write share a revision, and `position` orders them. */
    revision: bigint("revision", { mode: "number" }).notNull(),
    position: integer("position").notNull(),
    actorType: text("actor_type").$type<"user" | "key" | "system">().notNull(),
    actorId: text("actor_id").notNull(),
    actorName: text("actor_name").notNull(),
    /** `KIND.VERB`, such as `flag.killed`. */
    action: text("action").notNull(),
    kind: text("kind").notNull(),
    key: text("key").notNull(),
    /** The id and the new version of a configuration document. */
    documentId: uuid("document_id"),
    documentVersion: integer("document_version"),
    /** The environments that the change concerns: for a document, those whose snapshot it changes. */
    environments: text("environments").array().notNull(),
    /** Beside a delta, `before` is null and `after` mostly so: read both through `lib/server/audit/rebuild.ts`. */
    before: document("before").$type<object>(),
    after: document("after").$type<object>(),
    comment: text("comment"),
    createdAt: instant("created_at").notNull(),
    delta: document("delta").$type<Delta>(),
    /** About how long `before` and `after` are as JSON. Null on a row that 0.1.0 wrote. */
    bytes: integer("bytes"),
    /** The weight of the document's deltas since it was last stored whole, this one included. */
    chainBytes: integer("chain_bytes").notNull().default(0),
    schemaVersion: integer("schema_version").notNull().default(1),
  },
  (table) => [
    unique("audit_events_order").on(table.revision, table.position),
    index("audit_events_by_resource").on(table.kind, table.key, table.revision),
    index("audit_events_by_time").on(table.createdAt),
    index("audit_history_whole")
      .on(table.kind, table.key, table.revision)
      .where(sql`${table.chainBytes} = 0`),
  ],
);

/** Who set each kill switch that is on. It outlives the audit event. */
export const kills = pgTable(
  "flag_kills",
  {
    flagId: uuid("flag_id")
      .notNull()
      .references(() => documents.id, { onDelete: "cascade" }),
    environment: text("environment").notNull(),
    eventId: uuid("event_id").notNull(),
    actorName: text("actor_name").notNull(),
    comment: text("comment"),
    createdAt: instant("created_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.flagId, table.environment] })],
);
