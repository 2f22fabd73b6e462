import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { migrate } from "@/lib/kernel/db/migrate";
import { scratchFolder } from "@/sdk/test/support/client";
import { PACKAGE_ROOT } from "../support/data-directory";
import { hasPostgres, runSql } from "../support/postgres";
import { startNode, usePostgres } from "./nodes";
import { servedFlag } from "./support";

const postgres = usePostgres();

/** Today's migrations, and one more. */
async function nextRelease(migration: string) {
  const folder = await scratchFolder();
  await cp(join(PACKAGE_ROOT, "drizzle"), folder, { recursive: true });
  const journal = join(folder, "meta/_journal.json");
  const { entries } = JSON.parse(await readFile(journal, "utf8"));
  await writeFile(journal, JSON.stringify({ entries: [...entries, { ...entries.at(-1), tag: "next" }] }));
  await writeFile(join(folder, "next.sql"), migration);
  return folder;
}

test.skipIf(!hasPostgres)(
  "a kill lands while an upgrade waits for a long reader, such as pg_dump",
  async () => {
    const url = await postgres.newDatabase();
    const flag = await servedFlag(await startNode(url));
    const [reader, upgrading] = [new pg.Client(url), new pg.Client(url)];
    for (const client of [reader, upgrading]) {
      await client.connect();
      onTestFinished(() => client.end());
    }
    await reader.query("begin; select from flag_counts");

    const reports: string[] = [];
    const folder = await nextRelease(
      "lock table installation; alter table flag_counts add column extra text",
    );
    const migrated = migrate(drizzle(upgrading), folder, (message) => reports.push(message));
    await expect.poll(() => reports).toContain("migrating the database");
    await flag.expectKillToLand();
    await expect.poll(() => reports).toEqual(["migrating the database", expect.stringContaining("pg_dump")]);

    await reader.query("commit");
    await migrated;
    expect(await runSql(url, "select extra from flag_counts limit 0")).toEqual([]);
  },
);
