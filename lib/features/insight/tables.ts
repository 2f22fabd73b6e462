import { sql } from "drizzle-orm";
import { bigint, doublePrecision, index, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import type { ContextReport, InstanceReport } from "@/lib/engine/snapshot/protocol";
import type { Position } from "@/lib/engine/snapshot/snapshot";
import { document, instant } from "@/lib/kernel/db/columns";

// What services report. It is written in batches outside the write path, and every row ages out by `seenAt`.

export const contexts = pgTable(
  "contexts",
  {
    /** Random, so that the audit row of a deletion says nothing about the person. */
    id: uuid("id").notNull().unique().defaultRandom(),
    environment: text("environment").notNull(),
    /** A hash of the context's keys. */
    identity: text("identity").notNull(),
    service: text("service"),
    /** JSON, as text: it is searched and measured, and never queried by path. */
    body: text("body").notNull(),
    firstSeenAt: instant("first_seen_at").notNull(),
    seenAt: instant("seen_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.environment, table.identity] }),
    index("contexts_by_time").on(table.environment, table.seenAt),
  ],
);

export const contextShapes = pgTable(
  "context_shapes",
  {
    environment: text("environment").notNull(),
    attribute: text("attribute").notNull(),
    type: text("type").$type<NonNullable<ContextReport["shapes"]>[number]["type"]>().notNull(),
    seenAt: instant("seen_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.environment, table.attribute, table.type] })],
);

export const instances = pgTable(
  "instances",
  {
    environment: text("environment").notNull(),
    instanceId: text("instance_id").notNull(),
    service: text("service").notNull(),
    hostname: text("hostname"),
    sdkVersion: text("sdk_version").notNull(),
    connection: text("connection").$type<InstanceReport["connection"]>().notNull(),
    applied: document("applied").$type<Position>(),
    /** How far its clock is ahead of the server's. Null for an SDK that does not measure it. */
    clockSkewMs: bigint("clock_skew_ms", { mode: "number" }),
    keyId: text("key_id").notNull(),
    keyName: text("key_name").notNull(),
    secretHash: text("secret_hash").notNull(),
    seenAt: instant("seen_at").notNull(),
    /** The transaction that wrote the row, by which a node finds what others wrote since it last looked. */
    writtenIn: bigint("written_in", { mode: "number" })
      .notNull()
      .default(sql`(pg_current_xact_id()::text::bigint)`),
  },
  (table) => [
    primaryKey({ columns: [table.environment, table.instanceId] }),
    index("instances_by_write").on(table.writtenIn),
  ],
);

/** Outlives a service's instances. */
export const services = pgTable(
  "services",
  {
    environment: text("environment").notNull(),
    name: text("name").notNull(),
    seenAt: instant("seen_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.environment, table.name] })],
);

/** Evaluations in the hour or UTC day that starts at `startsAt`. Old hours are added up into days. */
export const flagCounts = pgTable(
  "flag_counts",
  {
    flag: text("flag").notNull(),
    environment: text("environment").notNull(),
    span: text("span").$type<"hour" | "day">().notNull(),
    startsAt: instant("starts_at").notNull(),
    /** Empty where the code's own default was served. */
    variant: text("variant").notNull(),
    /** A float, which no reported count can overflow. */
    count: doublePrecision("count").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.flag, table.environment, table.span, table.startsAt, table.variant] }),
    index("flag_counts_by_time").on(table.span, table.startsAt),
  ],
);

/** When each service first and last got each variant. */
export const flagReads = pgTable(
  "flag_reads",
  {
    flag: text("flag").notNull(),
    environment: text("environment").notNull(),
    service: text("service").notNull(),
    variant: text("variant").notNull(),
    firstSeenAt: instant("first_seen_at").notNull(),
    seenAt: instant("seen_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.flag, table.environment, table.service, table.variant] })],
);

/** Reads of keys that the environment's snapshot did not have. */
export const missingReads = pgTable(
  "missing_reads",
  {
    environment: text("environment").notNull(),
    flag: text("flag").notNull(),
    service: text("service").notNull(),
    count: doublePrecision("count").notNull(),
    seenAt: instant("seen_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.environment, table.flag, table.service] })],
);
