import { bigint, index, integer, pgTable, text, unique, uuid } from "drizzle-orm/pg-core";
import { document, instant } from "./columns";

/** Append-only. It is also the log from which nodes catch up, and from which the past is rebuilt. */
export const auditEvents = pgTable(
  "audit_events",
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
    before: document("before").$type<object>(),
    after: document("after").$type<object>(),
    comment: text("comment"),
    createdAt: instant("created_at").notNull(),
  },
  (table) => [
    unique("audit_events_order").on(table.revision, table.position),
    index("audit_events_by_resource").on(table.kind, table.key, table.revision),
    index("audit_events_by_time").on(table.createdAt),
  ],
);
