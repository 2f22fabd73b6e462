import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import {
  createTableRelationsHelpers,
  extractTablesRelationalConfig,
  getTableName,
  is,
  sql,
} from "drizzle-orm";
import { getTableConfig, getViewConfig, PgDatabase, PgView } from "drizzle-orm/pg-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rowsOf } from "@/lib/kernel/db/database";
import { causeOf } from "@/lib/kernel/db/errors";
import { allTables } from "@/lib/kernel/db/table-lists";
import { PACKAGE_ROOT } from "../support/data-directory";
import { startTestServer, type TestServer } from "../support/server";
import { SCHEMA } from "./support";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const query = (text: string) => rowsOf<any>(server.runtime.database.sql, sql.raw(text));

test("the manifests declare each table that the migrations make, once", async () => {
  const made = await query("select tablename from pg_tables where schemaname = current_schema()");
  const declared = [...allTables(server.runtime.tables).map(getTableName), "dimmer_migrations"];
  expect(declared.sort()).toEqual(made.map(({ tablename }) => tablename).sort());
});

test("generating a migration finds no difference", async () => {
  const kit = createRequire(import.meta.url)("drizzle-kit/api");
  const meta = join(PACKAGE_ROOT, "drizzle/meta");
  const newest = readdirSync(meta).findLast((name) => name.endsWith("_snapshot.json"))!;
  const stored = JSON.parse(readFileSync(join(meta, newest), "utf8"));
  const { tables, views, enums } = JSON.parse(JSON.stringify(kit.generateDrizzleJson(SCHEMA)));
  expect(stored).toEqual({ ...stored, tables, views, enums });
});

test("the database checks each enum, except in the history", async () => {
  const checks = await query(`
    select conrelid::regclass || '.' || attname as name, pg_get_constraintdef(c.oid) as definition
    from pg_constraint c join pg_attribute on attrelid = conrelid and attnum = conkey[1] where conname like '%_is_known'`);
  const checked = checks.map(({ name, definition }) => [name, definition.match(/(?<=')\w+(?=')/g)]);
  const declared = allTables(server.runtime.tables)
    .map(getTableConfig)
    .flatMap(({ name, columns }) => columns.map((column) => [`${name}.${column.name}`, column.enumValues]))
    .filter(([name, values]) => values && name !== "audit_history.actor_type");
  expect(Object.fromEntries(checked)).toEqual(Object.fromEntries(declared));
  expect(await query("update api_keys set role = 'owner'").catch(causeOf)).toContain("role_is_known");
});

test("each view has the columns that it declares, and that its page lists", async () => {
  const page = readFileSync(join(PACKAGE_ROOT, "docs/sql.md"), "utf8");
  const views = Object.values(SCHEMA).flatMap((value) => (is(value, PgView) ? getViewConfig(value) : []));
  expect(views).toHaveLength(5);
  for (const { name, selectedFields } of views) {
    const columns = Object.values<any>(selectedFields);
    const made = await query(`
      select attname as name, replace(format_type(atttypid, atttypmod), 'timestamp(', 'timestamp (') as type
      from pg_attribute where attrelid = '${name}'::regclass order by attnum`);
    expect(made).toEqual(columns.map((column) => ({ name: column.name, type: column.getSQLType() })));
    const sentence = page.split(`**\`${name}\`** has`)[1]!.split(".")[0]!;
    expect(sentence.match(/(?<=`)\w+(?=`)/g)).toEqual(columns.map((column) => column.name));
  }
});

test("each relation can be queried", async () => {
  await server.api.create("feature-flags", "feature_flag", { key: "related", flag_type: "boolean" });
  await server.api.act("feature-flags/related", "kill", { environment: "production" });
  const { dialect, session } = server.runtime.database.sql as any;
  const { tables, tableNamesMap } = extractTablesRelationalConfig(SCHEMA, createTableRelationsHelpers);
  const db: any = new PgDatabase(dialect, session, { fullSchema: SCHEMA, schema: tables, tableNamesMap });
  const found: Record<string, unknown> = {};
  for (const [name, { relations }] of Object.entries(tables)) {
    const all = Object.fromEntries(Object.keys(relations).map((relation) => [relation, true]));
    found[name] = await db.query[name].findMany({ with: all });
  }
  expect(found.kills).toMatchObject([{ flag: { key: "related" }, event: { action: "flag.killed" } }]);
});
