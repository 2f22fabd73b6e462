import { pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import type { Level } from "@/lib/core/levels/level";
import { instant } from "./columns";

/** What services report of their loggers. It is observation, not configuration: it has no history. */
export const loggerSources = pgTable(
  "logger_sources",
  {
    logger: text("logger").notNull(),
    environment: text("environment").notNull(),
    service: text("service").notNull(),
    /** Set by the code on this very logger. */
    level: text("level").$type<Level>(),
    /** The level that the code gave it, also by inheritance. */
    resolvedLevel: text("resolved_level").$type<Level>(),
    firstObserved: instant("first_observed").notNull(),
    lastSeen: instant("last_seen").notNull(),
  },
  (table) => [primaryKey({ columns: [table.logger, table.environment, table.service] })],
);
