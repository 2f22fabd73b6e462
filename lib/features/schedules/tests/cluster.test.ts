import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { approveRequest } from "@/lib/features/approvals/decide";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer, type TestServer } from "@/test/support/server";
import { advanceSchedules } from "../advance";
import { scheduling } from "./support";

describe.skipIf(!hasPostgres)("two nodes on PostgreSQL", () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let nodes: TestServer[];
  const { createFlag, ramp, makeDue, state, stepsOf, act } = scheduling(() => nodes[0]);

  beforeAll(async () => {
    postgres = await startPostgres();
    const variables = { DATABASE_URL: await postgres.newDatabase() };
    nodes = [await startTestServer(variables), await startTestServer(variables)];
  });
  afterAll(async () => {
    await Promise.all(nodes.map((node) => node.close()));
    await postgres.close();
  });

  test("take each step of a ramp once, though both find it due", async () => {
    await createFlag("shared");
    const id = await ramp("shared");
    for (const taken of [1, 2, 3, 4]) {
      await makeDue(id, 24);
      await Promise.all([...nodes, ...nodes].map(({ runtime }) => advanceSchedules(runtime)));
      expect((await state(id)).applied_at).toHaveLength(taken);
    }
    expect(await stepsOf("shared")).toHaveLength(4);
    const events = await nodes[1].api.get(`audit-events?filter[resource]=schedule/${id}&sort=created_at`);
    expect(events.body.data.map(({ attributes }) => attributes.action)).toEqual(
      ["created", "advanced", "advanced", "advanced", "completed"].map((verb) => `schedule.${verb}`),
    );
  });

  test("apply a request once, though it is approved on both", async () => {
    await createFlag("guarded");
    await nodes[1].api.replace("environments/staging", "environment", { protected: true });
    const { id } = await act("feature-flags/guarded", "toggle");
    const results = await Promise.allSettled(nodes.map((node) => approveRequest(node.as("editor"), { id })));
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });
});
