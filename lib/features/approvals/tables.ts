import { bigint, index, integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Delta } from "@/lib/base/delta/delta";
import { document, instant } from "@/lib/kernel/db/columns";
import type { Edit } from "@/lib/kernel/model/configuration";
import type { RequestStatus } from "./model/status";

/** A whole edit, or the delta from the document as it stood at the request's `baseRevision`. */
export type StoredEdit = (Edit | (Pick<Edit, "kind" | "key"> & { delta: Delta })) & { verb: string };

export const changeRequests = pgTable(
  "change_requests",
  {
    id: uuid("id").primaryKey().defaultRandom(),
    status: text("status").$type<RequestStatus>().notNull(),
    summary: text("summary").notNull(),
    /** The difference in plain words, so that a list need not read `edits`. */
    changes: document("changes").$type<string[]>().notNull(),
    edits: document("edits").$type<StoredEdit[]>().notNull(),
    /** Null if all its edits are whole. */
    baseRevision: bigint("base_revision", { mode: "number" }),
    schemaVersion: integer("schema_version").notNull().default(1),
    /** Equal for the same request made twice. */
    fingerprint: text("fingerprint").notNull(),
    /** The protected environments that it affects. */
    environments: text("environments").array().notNull(),
    /** The documents that it edits, as `KIND/KEY`. */
    resources: text("resources").array().notNull(),
    /** The environments, segments, holdouts and groups that those rely on, likewise. */
    dependencies: text("dependencies").array().notNull(),
    /** Approval then starts this schedule, and `edits` only show where that leads. */
    scheduleId: uuid("schedule_id"),
    author: text("author").notNull(),
    authorType: text("author_type").$type<"user" | "key" | "system">().notNull(),
    /** The person who answers for it. Null for the bootstrap key, and the keys that descend from it. */
    authorUserId: text("author_user_id"),
    comment: text("comment"),
    createdAt: instant("created_at").notNull(),
    closedBy: text("closed_by"),
    closingComment: text("closing_comment"),
    closedAt: instant("closed_at"),
  },
  (table) => [index("change_requests_by_status").on(table.status, table.createdAt)],
);
