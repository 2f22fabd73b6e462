import { getTableName, sql } from "drizzle-orm";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rowsOf } from "@/lib/kernel/db/database";
import { allTables } from "@/lib/kernel/db/table-lists";
import { startTestServer, type TestServer } from "../support/server";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

test("the manifests declare each table that the migrations make, once", async () => {
  const made = await rowsOf<{ name: string }>(
    server.runtime.database.sql,
    sql`select tablename as name from pg_tables where schemaname = current_schema()`,
  );
  const declared = [...allTables(server.runtime.tables).map(getTableName), "dimmer_migrations"];
  expect(declared.sort()).toEqual(made.map(({ name }) => name).sort());
});
