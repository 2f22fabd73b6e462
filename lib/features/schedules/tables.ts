import { index, integer, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { document, instant } from "@/lib/kernel/db/columns";
import type { ScheduleField, ScheduleStatus, Step } from "./model/plan";

export const schedules = pgTable(
  "schedules",
  {
    id: uuid("id").primaryKey().defaultRandom(),
    flag: text("flag").notNull(),
    environment: text("environment").notNull(),
    field: text("field").$type<ScheduleField>().notNull(),
    ruleId: text("rule_id"),
    steps: document("steps").$type<Step[]>().notNull(),
    startsAt: instant("starts_at").notNull(),
    /** When each step so far was taken. */
    appliedAt: document("applied_at").$type<string[]>().notNull(),
    status: text("status").$type<ScheduleStatus>().notNull(),
    /** Set exactly while it is active. */
    nextStepAt: instant("next_step_at"),
    /** Why it is paused, cancelled or failed. */
    reason: text("reason"),
    author: text("author").notNull(),
    comment: text("comment"),
    changeRequestId: uuid("change_request_id"),
    approvedBy: text("approved_by"),
    version: integer("version").notNull().default(1),
    createdAt: instant("created_at").notNull(),
    updatedAt: instant("updated_at").notNull(),
  },
  (table) => [index("schedules_by_status").on(table.status, table.nextStepAt)],
);
