import { pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { instant } from "@/lib/kernel/db/columns";
import { documents } from "@/lib/kernel/db/tables";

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
