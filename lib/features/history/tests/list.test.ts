import Papa from "papaparse";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createFlag } from "@/lib/features/flags/save";
import { createSegment, replaceSegment } from "@/lib/features/flags/segments";
import { toggleFlag } from "@/lib/features/flags/switches";
import { write } from "@/lib/kernel/write/write";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";
import { exportHistory } from "../csv";
import { listEntries } from "../entries";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await createFlag(server.as("admin"), { key: "sale", type: "boolean" });
  await toggleFlag(server.as("editor"), { id: "sale", environment: "staging" }, { comment: "=50% off" });
  await toggleFlag(server.as("admin"), { id: "sale", environment: "production" }, { comment: "500 off" });
});
afterAll(() => server.close());

const comments = async (query: string) =>
  (await server.api.get(`audit-events?filter[resource]=flag/sale&${query}`)).body.data.map(
    (event: any) => event.attributes.comment,
  );

test.each([
  ["", ["500 off", "=50% off", null]],
  ["sort=created_at", [null, "=50% off", "500 off"]],
  ["page[size]=2&page[number]=2", [null]],
  ["filter[actor]=editor@example.com", ["=50% off"]],
  ["filter[action]=flag.created", [null]],
  ["filter[action]=flag.toggled&filter[environment]=production", ["500 off"]],
  ["filter[search]=50%25", ["=50% off"]],
  ["filter[to]=2001-01-01T00:00:00Z", []],
  ["filter[from]=2001-01-01T00:00:00Z&page[size]=1", ["500 off"]],
])("?%s lists the right events", async (query, expected) => {
  expect(await comments(query)).toEqual(expected);
});

test("a time that is no RFC 3339 instant is refused at its parameter", async () => {
  const { status, body } = await server.api.get("audit-events?filter[from]=yesterday");
  expect([status, body.errors[0].source]).toEqual([400, { parameter: "filter[from]" }]);
});

test("the history of keys is for admins", async () => {
  const editor = apiClient(server.url, await server.apiKey("editor"));
  const [event] = (await server.api.get("audit-events?filter[resource_type]=api_key")).body.data;
  expect(event.attributes.changes).toEqual(["API key created"]);
  expect((await editor.get("audit-events?filter[resource_type]=api_key")).body.data).toEqual([]);
  expect((await editor.get(`audit-events/${event.id}`)).status).toBe(404);
});

test("a change to 100,000 ids reads as one short line", async () => {
  const ids = (count: number) => [
    {
      attribute: "user.key",
      operator: "in" as const,
      value: Array.from({ length: count }, (_, i) => `u${i}`),
    },
  ];
  await createSegment(server.as("editor"), { key: "big", conditions: ids(99_999) });
  await replaceSegment(server.as("editor"), { id: "big", conditions: ids(100_000) });
  const history = await listEntries(server.as("viewer"), { kind: "segment", key: "big" });
  expect(history.items[0]!.lines).toEqual([expect.stringMatching(/^Added 1 value .*u99999/)]);
  expect(JSON.stringify(history).length).toBeLessThan(2_000);
});

async function exported(filter: object) {
  let text = "";
  for await (const chunk of await exportHistory(server.as("viewer"), filter)) text += chunk;
  return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
}

test("the export follows the filter, and a comment cannot become a formula", async () => {
  expect(await exported({ actor: "editor@example.com", kind: "flag" })).toMatchObject([
    { resource: "sale", change: "Turned on in staging", comment: "'=50% off" },
  ]);
});

test("the export holds every row once, past one batch", async () => {
  const keys = Array.from({ length: 450 }, (_, i) => `h${i}`);
  await write(server.as("editor"), (change) =>
    keys.forEach((key) => change.create("holdout", { key, percentage: 1 })),
  );
  expect((await exported({ kind: "holdout" })).map((row) => row.resource)).toEqual(keys.toReversed());
});
