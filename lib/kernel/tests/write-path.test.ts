import { asc } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { createFlag } from "@/lib/features/flags/save";
import { apiClient } from "@/test/support/api-client";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer, type TestServer } from "@/test/support/server";
import { auditEvents } from "../db/tables";
import { write } from "../write/write";

const flag = (attributes: object) => ({ data: { type: "feature_flag", attributes } });
const inProduction = (production: object) => ({ environments: { production } });
const inSegment = (value: string) => ({ variantKey: "on", conditions: [{ operator: "in_cohort", value }] });

describe.for(["embedded", "postgresql"])("the write path on %s", (engine) => {
  if (engine === "postgresql" && !hasPostgres) return test.skip("needs PostgreSQL's programs");
  let postgres;
  let server: TestServer;
  const newFlag = (key: string, more = {}) =>
    server.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean", ...more });
  const history = async (key: string) =>
    (await server.runtime.database.sql.select().from(auditEvents).orderBy(asc(auditEvents.revision))).filter(
      (row) => row.key === key,
    );

  beforeAll(async () => {
    postgres = engine === "postgresql" ? await startPostgres() : undefined;
    server = await startTestServer(postgres ? { DATABASE_URL: await postgres.newDatabase() } : {});
  });
  afterAll(async () => {
    await server.close();
    await postgres?.close();
  });

  test("an argument in the query takes its field's type", async () => {
    await server.api.create("environments", "environment", { key: "2024" });
    await newFlag("by-query");
    const toggled = await server.api.post(
      "feature-flags/by-query/actions/toggle?environment=2024&enabled=true",
    );
    expect(toggled.body.data.attributes.environments["2024"].enabled).toBe(true);
    expect((await server.api.delete("environments/2024?version=7&with_settings=true")).status).toBe(409);
    expect((await server.api.delete("environments/2024?version=1&with_settings=true")).status).toBe(204);
  });

  test("a write that a poll reads back before its writer has finished is still a success", async () => {
    const { head } = server.runtime;
    const { advance } = head;
    vi.spyOn(head, "advance").mockImplementationOnce(async (...written) => {
      await head.sync();
      await advance(...written);
    });
    const created = await newFlag("overtaken");
    expect(created).toEqual((await server.api.get("feature-flags/overtaken")).body.data);
  });

  test("audits each write with its actor, comment, before and after, and a write that changes nothing not at all", async () => {
    await createFlag(server.as("editor"), { key: "audited", type: "boolean" }, { comment: "for the launch" });
    await server.api.act("feature-flags/audited", "toggle", { environment: "production", enabled: true });
    const again = await server.api.act("feature-flags/audited", "toggle", {
      environment: "production",
      enabled: true,
    });

    expect(again.attributes.version).toBe(2);
    expect(await history("audited")).toMatchObject([
      { action: "flag.created", actorName: "editor@example.com", comment: "for the launch", before: null },
      {
        action: "flag.toggled",
        actorType: "key",
        environments: ["production"],
        after: inProduction({ enabled: true }),
      },
    ]);
  });

  test("keeps nothing of a write that fails half way", async () => {
    const { revision } = server.runtime.head.current();
    const failing = write(server.as("admin"), (change) => {
      change.create("segment", { key: "half" });
      change.create("logger", { key: "half", group: "missing" });
    });
    await expect(failing).rejects.toThrow('There is no group "missing"');
    expect(await history("half")).toEqual([]);
    expect((await server.runtime.head.sync()).revision).toBe(revision);
  });

  test("rehearses a write without making it", async () => {
    const { edits } = await createFlag.rehearse(server.as("editor"), { key: "rehearsed", type: "boolean" });
    expect(edits).toMatchObject([{ key: "rehearsed", verb: "created" }]);
    expect((await server.api.get("feature-flags/rehearsed")).status).toBe(404);
  });

  test("refuses a viewer", async () => {
    await expect(createFlag(server.as("viewer"), { key: "no", type: "boolean" })).rejects.toMatchObject({
      code: "forbidden",
    });
  });

  test("refuses a stale version, and writes unconditionally without one", async () => {
    await newFlag("versioned");
    expect((await server.api.put("feature-flags/versioned", flag({ name: "A", version: 1 }))).status).toBe(
      200,
    );
    const stale = await server.api.put("feature-flags/versioned", flag({ name: "B", version: 1 }));
    expect(stale.body.errors).toMatchObject([
      { status: "409", source: { pointer: "/data/attributes/version" } },
    ]);
    expect(
      (await server.api.put("feature-flags/versioned", flag({ name: "C" }))).body.data.attributes.version,
    ).toBe(3);
  });

  test("loses none of 50 writers' updates to one flag", async () => {
    await newFlag("contended");
    await Promise.all(
      Array.from({ length: 50 }, async (_, writer) => {
        for (let status = 409; status === 409;) {
          const { data } = (await server.api.get("feature-flags/contended")).body;
          data.attributes.tags.push(`writer-${writer}`);
          ({ status } = await server.api.put("feature-flags/contended", { data }));
        }
      }),
    );
    expect(new Set((await server.api.get("feature-flags/contended")).body.data.attributes.tags).size).toBe(
      50,
    );
    expect(await history("contended")).toHaveLength(51);
  });

  test("keeps rule ids through a repeated PUT that gives none", async () => {
    const body = inProduction({ rules: [{ variantKey: "on", rolloutPercentage: 5 }] });
    const created = await newFlag("ids", body);
    const replaced = await server.api.replace("feature-flags/ids", "feature_flag", body);
    expect(created.attributes.environments.production.rules[0].id).toMatch(/^\w+$/);
    expect(replaced.attributes).toEqual(created.attributes);
  });

  test("moves the kill switch by its own actions only", async () => {
    const killed = async () =>
      (await server.api.get("feature-flags/latch")).body.data.attributes.environments.production.killSwitch;
    await newFlag("latch", inProduction({ killSwitch: true }));
    expect(await killed()).toBe(false);
    await server.api.act("feature-flags/latch", "kill", { environment: "production", version: 99 });
    await server.api.replace("feature-flags/latch", "feature_flag", {});
    expect(await killed()).toBe(true);
    expect((await server.api.put("feature-flags/latch", flag({ archived: true }))).status).toBe(409);
    expect((await server.api.delete("feature-flags/latch")).body.errors[0].detail).toContain(
      "release it first",
    );
    await server.api.act("feature-flags/latch", "release", { environment: "production" });
    expect((await server.api.delete("feature-flags/latch")).status).toBe(204);
  });

  test("checks references, and names what uses a thing that cannot go", async () => {
    const body = { key: "user", flag_type: "boolean", ...inProduction({ rules: [inSegment("staff")] }) };
    expect((await server.api.post("feature-flags", flag(body))).body.errors).toMatchObject([
      {
        status: "400",
        source: { pointer: "/data/attributes/environments/production/rules/0/conditions/0/value" },
      },
    ]);
    await server.api.create("segments", "segment", { key: "staff" });
    await server.api.create("feature-flags", "feature_flag", body);
    expect((await server.api.delete("segments/staff")).body.errors[0]).toMatchObject({
      status: "409",
      detail: expect.stringContaining('flag "user" in production'),
    });
    const withoutOn = await server.api.put(
      "feature-flags/user",
      flag({ ...body, variants: [{ key: "off", value: false }] }),
    );
    expect(withoutOn.body.errors[0].detail).toBe(
      'Variant "on" cannot be removed: rule 1 in production serves it.',
    );
  });

  test("refuses a cycle, also through a segment, but not one that only spans environments", async () => {
    await newFlag("a");
    await newFlag("b", inProduction({ dependsOn: "a" }));
    const cycle = await server.api.put("feature-flags/a", flag(inProduction({ dependsOn: "b" })));
    expect(cycle.body.errors[0].detail).toBe("This would make a cycle: a → b → a.");
    await server.api.create("segments", "segment", {
      key: "has-b",
      conditions: [{ attribute: "b", operator: "flag_variant", value: "on" }],
    });
    const throughSegment = await server.api.put(
      "feature-flags/a",
      flag(inProduction({ rules: [inSegment("has-b")] })),
    );
    expect(throughSegment.body.errors[0].detail).toContain("a → has-b → b → a");
    expect(
      (await server.api.put("feature-flags/a", flag({ environments: { staging: { dependsOn: "b" } } })))
        .status,
    ).toBe(200);
  });

  test("serves the same bytes after a restart as it did from its incremental changes", async () => {
    await newFlag("ordered", {
      flag_type: "json",
      variants: [{ key: "v", value: { zebra: 1, ant: "é" } }],
      default_variant_key: "v",
    });
    const sdk = apiClient(server.url, await server.sdkKey());
    const before = await sdk.get("feature-flags/bootstrap");
    await server.stop();
    await server.start();
    const after = await sdk.get("feature-flags/bootstrap");
    // Each start begins a new epoch.
    expect(JSON.stringify({ ...after.body, epoch: before.body.epoch })).toBe(JSON.stringify(before.body));
    expect(JSON.stringify(after.body)).toContain('{"zebra":1,"ant":"é"}');
  });
});
