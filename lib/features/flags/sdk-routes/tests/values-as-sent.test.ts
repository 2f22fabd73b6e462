import { and, eq } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { documents } from "@/lib/kernel/db/tables";
import { apiClient, type ApiClient } from "@/test/support/api-client";
import { releasedSdk } from "@/test/support/released";
import { startTestServer, type TestServer } from "@/test/support/server";

let server: TestServer;
let sdk: ApiClient;

const onWhen = (key: string, ...conditions: object[]) =>
  server.api.create("feature-flags", "feature_flag", {
    key,
    flag_type: "boolean",
    environments: { production: { enabled: true, rules: [{ variantKey: "on", conditions }] } },
  });

beforeAll(async () => {
  server = await startTestServer();
  sdk = apiClient(server.url, await server.sdkKey());
});
afterAll(() => server.close());

describe("evaluate", () => {
  const conditions = [
    { attribute: "user.key", operator: "eq", value: "u1" },
    { attribute: "team.plan", operator: "not_in", value: ["free"] },
  ];
  const evaluate = (body: object) => sdk.post("feature-flags/evaluate", { flag_keys: ["paid"], ...body });
  beforeAll(async () => {
    await onWhen("paid", ...conditions);
    const rules = [{ conditions, level: "DEBUG" }];
    await server.api.replace("loggers/app", "logger", { environments: { production: { rules } } });
  });

  test.each<[object, boolean]>([
    [{ user: { key: "u1" }, team: { plan: "pro" } }, true],
    [{ user: { key: "u1" }, team: { plan: "free" } }, false],
    [{ user: "u1", cohorts: [], groups: { company: "acme" } }, true],
    [{ team: { plan: "free" }, context: { user: { key: "u1" }, team: { key: "t1" } } }, false],
    [{ team: { plan: "free" }, context: { user: { key: "u1" }, team: { plan: "pro" } } }, true],
  ])("takes user and team as entities: %j", async (body, on) => {
    expect((await evaluate(body)).body.results.paid.value).toBe(on);
    const levels = await sdk.post("log-levels/evaluate", { loggers: ["app"], ...body });
    expect(levels.body.results.app.level).toBe(on ? "DEBUG" : "INFO");
  });

  test.each<[object, string]>([
    [{ cohorts: ["beta"] }, "/cohorts"],
    [{ user: ["u1"] }, "/user"],
    [{ user: "u1", context: { user: { key: "u2" } } }, "/user"],
  ])("refuses %j", async (body, pointer) => {
    expect((await evaluate(body)).body.errors).toMatchObject([{ status: "400", source: { pointer } }]);
  });
});

describe("stray blanks", () => {
  test.each<[operator: string, value: unknown, on: string[], off: string[]]>([
    ["in", ["a", " b", "c\r\n", "\u200bd\u00a0", " "], ["a", "b", " b", "c", "d", " "], [" a", "b ", ""]],
    ["not_in", [" b"], ["a"], ["b", " b"]],
    ["eq", "NZ  ", ["NZ", "NZ  "], ["NZ "]],
    ["neq", " b", ["a"], ["b", " b"]],
    ["in_cidr", [" 10.0.0.0/8"], ["10.0.0.1"], ["11.0.0.1"]],
    ["starts_with", " Dr ", ["Dr No", " Dr No"], ["Drew"]],
    ["ends_with", [" Inc "], ["A Inc", "A Inc "], ["AInc"]],
    ["contains", " Pro ", ["a Pro b"], ["Pro"]],
    ["regex", " b$", ["a b"], ["b"]],
  ])("in %s %j match with and without, unless they may be meant", async (operator, value, on, off) => {
    await onWhen(operator, { attribute: "a", operator, value });
    const snapshot = (await sdk.get("feature-flags/bootstrap")).body;
    const released = releasedSdk().createClient({ snapshot });
    onTestFinished(() => released.close());
    for (const a of [...on, ...off]) {
      const { results } = (await sdk.post("feature-flags/evaluate", { context: { a } })).body;
      expect(results[operator].value, JSON.stringify(a)).toBe(on.includes(a));
      expect(released.flags.isEnabled(operator, { a }), JSON.stringify(a)).toBe(on.includes(a));
    }
  });

  test("that 0.1.0 stored hide no id, also in its SDK", async () => {
    const listing = (...value: string[]) => [{ attribute: "user.key", operator: "in", value }];
    await server.api.create("segments", "segment", { key: "old", conditions: listing("a") });
    await onWhen("old", { operator: "in_cohort", value: "old" });
    const body = { key: "old", name: "old", description: "", conditions: listing("a", " b"), logic: null };
    const row = and(eq(documents.kind, "segment"), eq(documents.key, "old"));
    await server.runtime.database.sql.update(documents).set({ body }).where(row);
    await server.stop();
    await server.start();

    const context = { user: { key: "b" } };
    const client = releasedSdk().createClient({
      url: server.url,
      sdkKey: await server.sdkKey(),
      telemetry: false,
    });
    onTestFinished(() => client.close());
    await client.initialize();
    expect(client.flags.isEnabled("old", context)).toBe(true);
    expect((await sdk.post("feature-flags/evaluate", { context })).body.results.old.value).toBe(true);
  });
});
