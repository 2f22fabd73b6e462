import { pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import type { Level } from "@/lib/engine/level";
import { instant } from "@/lib/kernel/db/columns";

/** What services report of their loggers. It is observation, not configuration: it has no history. */
export const loggerSources = pgTable(
  "logger_sources",
  {
    logger: text("logger").notNull(),
    environment: text("environment").notNull(),
    service: text("service").notNull(),
    /** The name as the service wrote it, where that differs from `logger`. */
    spelling: text("spelling"),
    /** Set by the code on this very logger. */
    level: text("level").$type<Level>(),
    /** The level that the code gave it, also by inheritance. */
    resolvedLevel: text("resolved_level").$type<Level>(),
    firstObserved: instant("first_observed").notNull(),
    lastSeen: instant("last_seen").notNull(),
    /** Until then, clients of smplkit's protocol may hold a level from Dimmer, and need the code's shown to them. */
    pinnedUntil: instant("pinned_until"),
  },
  (table) => [primaryKey({ columns: [table.logger, table.environment, table.service] })],
);
