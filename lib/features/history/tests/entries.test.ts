import { eq } from "drizzle-orm";
import { afterAll, beforeAll, expect, test } from "vitest";
import { HOUR_MS } from "@/lib/base/time";
import { createFlag } from "@/lib/features/flags/save";
import { auditEvents } from "@/lib/kernel/db/tables";
import { write } from "@/lib/kernel/write/write";
import { startTestServer, type TestServer } from "@/test/support/server";
import { exportHistory } from "../csv";
import { listEntries, listEntryEvents } from "../entries";

const KEYS = Array.from({ length: 2_100 }, (_, i) => `h${i}`);
const actor = "editor@example.com";

let server: TestServer;
let revision: number;
beforeAll(async () => {
  server = await startTestServer();
  const editor = server.as("editor");
  await createFlag(editor, { key: "before", type: "boolean" });
  const { receipt } = await write(editor, (change) => {
    change.create("flag", { ...change.find("flag", "before"), key: "along" });
    for (const key of KEYS) change.create("holdout", { key, percentage: 1 });
    change.record({ kind: "change_request", key: "request", verb: "approved" });
  });
  revision = receipt.revision;
  await createFlag(editor, { key: "after", type: "boolean" });
  const createdAt = new Date(Date.now() - 1.1 * HOUR_MS);
  await server.runtime.database.sql
    .update(auditEvents)
    .set({ createdAt })
    .where(eq(auditEvents.key, "before"));
});
afterAll(() => server.close());

const entries = (input: object) => listEntries(server.as("viewer"), { actor, ...input });

test("a write of thousands of documents is one entry, on one page", async () => {
  const pages = await Promise.all([1, 2, 3, 4, 5].map((page) => entries({ page, pageSize: 1 })));
  expect(pages.map(({ total }) => total)).toEqual([4, 4, 4, 4, 4]);
  expect(pages.flatMap(({ items }) => items.map(({ key, actions }) => [key, actions]))).toEqual([
    ["after", undefined],
    ["request", undefined],
    [
      "along",
      [
        { action: "holdout.created", count: 2_100 },
        { action: "flag.created", count: 1 },
      ],
    ],
    ["before", undefined],
  ]);
});

test("an entry opens to its matching events in order, a page at a time", async () => {
  const open = (page: number) => listEntryEvents(server.as("viewer"), { revision, kind: "holdout", page });
  const [first, last] = [await open(1), await open(42)];
  expect(first.total).toBe(2_100);
  expect([...first.items, ...last.items].map(({ key }) => key)).toEqual([
    ...KEYS.slice(0, 50),
    ...KEYS.slice(-50),
  ]);
});

test("an entry counts only what the filter matches, and one match is a plain event", async () => {
  expect((await entries({ search: "h209" })).items).toMatchObject([{ actions: [{ count: 11 }] }]);
  const { items } = await entries({ search: "h2099" });
  expect(items.map(({ key, actions }) => [key, actions])).toEqual([["h2099", undefined]]);
});

test("the API still lists every event", async () => {
  const { body } = await server.api.get("audit-events?filter[resource_type]=holdout&page[size]=30");
  expect(body.data).toHaveLength(30);
});

test("the last hour leaves older changes out of the list and the export", async () => {
  const filter = { kind: "flag", last: "1h" };
  expect((await entries(filter)).items.map(({ key }) => key)).toEqual(["after", "along"]);
  let csv = "";
  for await (const chunk of await exportHistory(server.as("viewer"), filter)) csv += chunk;
  expect([csv.includes('"after"'), csv.includes('"before"')]).toEqual([true, false]);
  await expect(entries({ last: "week" })).rejects.toThrow("1h");
});
