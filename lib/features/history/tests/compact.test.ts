import { sql } from "drizzle-orm";
import { expect, onTestFinished, test, vi } from "vitest";
import { rowsOf } from "@/lib/kernel/db/database";
import { startTestServer } from "@/test/support/server";
import { compactHistory } from "../compact";
import { createLargeFlag, randomIds } from "./support";

test("compaction rewrites the history's table only if the disk has room for the copy", async () => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  const { sql: on, disk } = server.runtime.database;
  const fileOfTable = async () =>
    (await rowsOf<{ file: string }>(on, sql`select pg_relation_filepath('audit_history') as file`))[0]!.file;

  await on.execute(sql`alter table audit_history alter comment set storage external`);
  await on.execute(sql`
    update audit_history set comment = repeat('x', 20000000) where id = (select id from audit_history limit 1)`);
  // With live data behind it, a vacuum cannot cut the unused space off.
  await createLargeFlag(server.api, "large", randomIds(10_000));
  await on.execute(sql`update audit_history set comment = null where length(comment) > 1000`);
  const original = await fileOfTable();

  const short = vi.spyOn(disk!, "status").mockReturnValue({ ...disk!.status(), freeBytes: 1_000_000 });
  await compactHistory(server.runtime, new AbortController().signal);
  expect(await fileOfTable()).toBe(original);

  short.mockRestore();
  await compactHistory(server.runtime, new AbortController().signal);
  expect(await fileOfTable()).not.toBe(original);
});
