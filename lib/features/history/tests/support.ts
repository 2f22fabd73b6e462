import { randomUUID } from "node:crypto";
import { sql } from "drizzle-orm";
import { rowsOf } from "@/lib/kernel/db/database";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import type { ApiClient } from "@/test/support/api-client";

/** Random, so that PostgreSQL cannot compress them. */
export const randomIds = (count: number): string[] => Array.from({ length: count }, () => randomUUID());

export const inList = (value: string[]) => [{ attribute: "user.key", operator: "in" as const, value }];

/** A flag that is on for everyone in production, with a rule that lists these ids. */
export function createLargeFlag(api: ApiClient, key: string, ids: string[]) {
  const production = {
    enabled: true,
    defaultVariantKey: "on",
    rules: [{ variantKey: "on", conditions: inList(ids) }],
  };
  return api.create("feature-flags", "feature_flag", {
    key,
    flag_type: "boolean",
    environments: { production },
  });
}

export const toggle = (api: ApiClient, key: string, environment = "staging") =>
  api.act(`feature-flags/${key}`, "toggle", { environment });

/** A resource's events, oldest first. */
export async function eventsOf(api: ApiClient, resource: string) {
  const { body } = await api.get(`audit-events?filter[resource]=${resource}&sort=created_at&page[size]=1000`);
  return body.data.map(({ id, attributes }) => ({ id, ...attributes }));
}

/** The length of a table's rows as text. */
export async function bytesIn({ database }: Runtime, table: string) {
  const query = sql.raw(`select coalesce(sum(length(t::text)), 0)::float8 as bytes from ${table} t`);
  return (await rowsOf<{ bytes: number }>(database.sql, query))[0]!.bytes;
}
