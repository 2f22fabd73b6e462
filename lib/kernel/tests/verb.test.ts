import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import { createFlag } from "@/lib/features/flags/save";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";
import type { Caller } from "../write/caller";
import type { Change } from "../write/change";
import { command, query, StalePreparation } from "../write/verb";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const input = z.object({ key: z.string().trim() });
const addSegment = (change: Change, { key }: { key: string }) => change.create("segment", { key }).key;
const isStored = (key: string) => server.scope.config.current().segment.has(key);

function onlyKnownEnvironments({ scope }: Caller, { key }: { key: string }) {
  if (!scope.config.current().environment.has(key)) throw new DimmerError("forbidden", `Not ${key}.`);
}

test.for([query, command])(
  "$name refuses a caller without the role, and reads none of the input",
  async (define) => {
    const verb = (define as typeof query)({ role: "editor", input }, () => "done");
    const read = vi.fn(() => 7 as never);
    const malformed = Object.defineProperty({ key: "" }, "key", { get: read });
    await expect(verb(server.as("viewer"), malformed)).rejects.toMatchObject({
      code: "forbidden",
      issues: [],
    });
    expect(read).not.toHaveBeenCalled();
    await expect(verb(server.as("editor"), malformed)).rejects.toMatchObject({ code: "invalid" });
  },
);

test("a malformed request gets 403 without the role, and 400 with it", async () => {
  const malformed = { data: { type: "feature_flag", attributes: { key: 7 } } };
  const viewer = apiClient(server.url, await server.apiKey("viewer"));
  expect((await viewer.post("feature-flags", malformed)).status).toBe(403);
  expect((await server.api.post("feature-flags", malformed)).status).toBe(400);
});

test("a verb's own check sees the parsed input and the scope, before any work", async () => {
  const spec = { role: "editor", input, authorise: onlyKnownEnvironments } as const;
  const prepare = vi.fn(async () => null);
  const [read, add] = [query(spec, (_caller, { key }) => key), command({ ...spec, prepare }, addSegment)];
  const editor = server.as("editor");
  for (const verb of [read, add, add.rehearse])
    await expect(verb(editor, { key: " moon " })).rejects.toMatchObject({
      code: "forbidden",
      message: "Not moon.",
    });
  expect(prepare).not.toHaveBeenCalled();
  expect(await read(editor, { key: " staging " })).toBe("staging");
  expect((await add(editor, { key: " staging " })).value).toBe("staging");
});

test("other writes go through while a command prepares, and while it follows up", async () => {
  const addFlag = async (caller: Caller, key: string) =>
    (await createFlag(caller, { key, type: "boolean" })).receipt.revision;
  const verb = command(
    { role: "editor", input, prepare: (caller) => addFlag(caller, "before") },
    (change, given, before) => ({ key: addSegment(change, given), before }),
  ).followedBy(async (caller, { value }) => [
    value.before,
    isStored(value.key),
    await addFlag(caller, "after"),
  ]);
  const { value, receipt } = await verb(server.as("editor"), { key: "between" });
  expect(value).toEqual([receipt.revision - 1, true, receipt.revision + 1]);
});

test("a stale preparation is made again, four times at most, and stores nothing", async () => {
  function freshAt(attempt: number) {
    let attempts = 0;
    return command({ role: "editor", input, prepare: async () => ++attempts }, (change, given, prepared) => {
      addSegment(change, given);
      if (prepared < attempt) throw new StalePreparation("Overtaken.");
      return prepared;
    });
  }
  expect((await freshAt(4)(server.as("editor"), { key: "fourth" })).value).toBe(4);
  await expect(freshAt(5)(server.as("editor"), { key: "fifth" })).rejects.toMatchObject({ code: "conflict" });
  expect([isStored("fourth"), isStored("fifth")]).toEqual([true, false]);
});
