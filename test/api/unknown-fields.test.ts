import { createManagementClient } from "@dimmer/sdk/management";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { conditionSchema } from "@/lib/engine/conditions/schema";
import { ruleSchema } from "@/lib/engine/snapshot/rule-schema";
import { RESOURCES } from "../support/api-surface";
import { saveFlagDraft } from "@/lib/features/flags/draft";
import { flagEnvironmentSchema } from "@/lib/features/flags/model/flag";
import { flagEnvironment } from "@/lib/features/flags/model/flag-environment";
import { startBoost } from "@/lib/features/levels/boosts/verbs";
import { ALLOW_LOOPBACK } from "../support/receiver";
import { startTestServer, type TestServer } from "../support/server";
import { ATTRIBUTES, fillInstallation } from "./samples";

let server: TestServer;
let ids: Record<string, string>;
let n = 0;

beforeAll(async () => {
  server = await startTestServer(ALLOW_LOOPBACK);
  const creatable = RESOURCES.filter(({ path }) => path in ATTRIBUTES);
  ids = await fillInstallation(server, creatable);
});
afterAll(() => server.close());

const typeOf = (path: string) => RESOURCES.find((resource) => resource.path === path)!.type;
const create = (path: string, more: object) =>
  server.api.post(path, { data: { type: typeOf(path), attributes: { ...ATTRIBUTES[path](++n), ...more } } });
const setting = (more: object) => ({ environments: { production: { enabled: true, ...more } } });
const rule = (more: object) => setting({ rules: [{ variantKey: "on", ...more }] });
const isPro = { attribute: "user.plan", operator: "eq", value: "pro" };
const condition = (more: object) => rule({ conditions: [{ ...isPro, ...more }] });
const revision = () => server.runtime.head.current().revision;

function expectRefusal({ status, body }: { status: number; body: any }, field: string, hint: string) {
  expect([status, body.errors?.[0]]).toMatchObject([
    400,
    { detail: expect.stringContaining(hint), source: { pointer: expect.stringMatching(`/${field}$`) } },
  ]);
}

describe("a field whose loss could widen who is affected", () => {
  test.each<[string, object, string, string?]>([
    ["feature-flags", rule({ rollout_percentage: 5 }), "rollout_percentage", "rolloutPercentage"],
    ["feature-flags", rule({ percentage: 5 }), "percentage", "rolloutPercentage"],
    ["feature-flags", rule({ rolloutPrecentage: 0 }), "rolloutPrecentage", "rolloutPercentage"],
    ["feature-flags", rule({ condition: [isPro] }), "condition", "conditions"],
    ["feature-flags", rule({ user_ids: ["u1"] }), "user_ids", "conditions"],
    ["feature-flags", rule({ enabled: false }), "enabled"],
    ["feature-flags", rule({ disabled: true }), "disabled"],
    ["feature-flags", rule({ ids: ["u1"] }), "ids"],
    ["feature-flags", rule({ versions: ["2.0"] }), "versions"],
    ["feature-flags", rule({ plan: "pro" }), "plan"],
    ["feature-flags", condition({ negated: true }), "negated", "negate"],
    ["feature-flags", condition({ case_insensitive: true }), "case_insensitive", "caseInsensitive"],
    [
      "feature-flags",
      rule({ variantKey: null, variantWeights: [{ variantKey: "on", weight: 1, percent: 5 }] }),
      "percent",
    ],
    ["feature-flags", setting({ depends_on: "checkout0" }), "depends_on", "dependsOn"],
    ["feature-flags", setting({ holdout: "control0" }), "holdout", "holdoutId"],
    ["feature-flags", setting({ rolloutPercentage: 5 }), "rolloutPercentage"],
    ["feature-flags", { enabled: false }, "enabled"],
    ["feature-flags", { rollout_percentage: 5 }, "rollout_percentage"],
    ["feature-flags", { defaultVariantKey: "on" }, "defaultVariantKey", "default_variant_key"],
    ["feature-flags", { variants: [{ key: "off", value: 1, weight: 95 }] }, "weight"],
    ["segments", { condition: [isPro] }, "condition", "conditions"],
    ["segments", { negate: true }, "negate"],
    ["segments", { conditions: [{ ...isPro, not: true }] }, "not", "negate"],
    ["holdouts", { stickyBy: "team.key" }, "stickyBy", "sticky_by"],
    ["holdouts", { conditions: [isPro] }, "conditions"],
    ["boosts", { services: ["web"] }, "services", "service"],
    ["boosts", { instance_id: "web-1" }, "instance_id"],
    ["boosts", { plan: "pro" }, "plan"],
    ["boosts", { ttl: 60 }, "ttl"],
    ["boosts", { exclude: ["app.y"] }, "exclude", "except"],
    ["loggers", { environment: "staging" }, "environment", "environments"],
    ["loggers", { service: "web" }, "service"],
    ["log_groups", { environments: { production: { level: "DEBUG", conditions: [isPro] } } }, "conditions"],
    ["schedules", { startAt: "2099-01-01T00:00:00Z" }, "startAt", "starts_at"],
    ["schedules", { steps: [{ value: "on", at: "2099-01-01T00:00:00Z" }] }, "at"],
    ["api-keys", { expires: "2099-01-01T00:00:00Z" }, "expires", "expires_at"],
    ["api-keys", { scopes: ["read"] }, "scopes", "role"],
    ["webhooks", { environment: "staging" }, "environment", "environments"],
    ["webhooks", { events: ["flag"] }, "events", "kinds"],
    ["webhooks", { active: false }, "active", "enabled"],
    ["environments", { protect: true }, "protect", "protected"],
    ["environments", { requires_approval: true }, "requires_approval", "protected"],
  ])("is refused in %s: %j", async (path, more, field, meant) => {
    const before = revision();
    expectRefusal(
      await create(path, more),
      field,
      meant ? `Did you mean "${meant}"?` : `no field "${field}"`,
    );
    expect(revision()).toBe(before);
  });

  test("is refused in the snake_case of every field that a rule, a condition or a setting has", async () => {
    const places = [
      [ruleSchema, rule],
      [conditionSchema, condition],
      [flagEnvironmentSchema, setting],
    ] as const;
    for (const [schema, place] of places) {
      for (const field of Object.keys(schema.shape).filter((name) => /[A-Z]/.test(name))) {
        const wrong = field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
        expectRefusal(await create("feature-flags", place({ [wrong]: "x" })), wrong, `"${field}"?`);
      }
    }
  });

  test("is refused in a PUT, a preview, an action and its query", async () => {
    const { data } = (await server.api.get(`boosts/${ids.boosts}`)).body;
    const attributes = { ...data.attributes, hostname: "web-1" };
    expectRefusal(
      await server.api.put(`boosts/${ids.boosts}`, { data: { ...data, attributes } }),
      "hostname",
      "",
    );

    const act = (action: string, body: object) =>
      server.api.post(`feature-flags/checkout0/actions/${action}`, body);
    const environment = "staging";
    const preview = { environment, attributes: { environment: { staging: { enabled: true } } } };
    expectRefusal(await act("preview", { meta: preview }), "attributes/environment", '"environments"?');
    expectRefusal(await act("toggle", { meta: { environment, enable: false } }), "enable", '"enabled"?');
    expectRefusal(await act("toggle", { meta: { environment, enabled: true, percent: 5 } }), "percent", "");
    expectRefusal(await act("toggle?environment=staging&state=off", {}), "state", '"enabled"?');
    expectRefusal(await act("toggle?environment=staging", { enabled: false }), "enabled", '"meta.enabled"?');
    const rotation = await server.api.post(`api-keys/${ids["api-keys"]}/actions/rotate`, {
      meta: { grace: 0 },
    });
    expectRefusal(rotation, "grace", '"grace_seconds"?');
    const flag = server.scope.config.current().flag.get("checkout0")!;
    expect(flagEnvironment(flag, environment).enabled).toBe(false);
  });

  test.each<[object, string, string]>([
    [condition({ operator: "is_set", value: false }), "conditions/0", '"is_not_set"?'],
    [rule({ logic: [{ var: "staff" }] }), "logic", '{"and"'],
    [rule({ rolloutPercentage: "5" }), "rolloutPercentage", "percentage"],
    [setting({ enabled: "false" }), "enabled", "boolean"],
  ])("is refused with a value that it cannot use: %j", async (more, field, hint) => {
    expectRefusal(await create("feature-flags", more), field, hint);
  });

  test("is refused where it would lower a key's fixed role", async () => {
    const attributes = { name: "ci", key_type: "API", role: "admin" };
    const { id } = await server.api.create("api-keys", "api_key", attributes);
    const data = { type: "api_key", attributes: { ...attributes, role: "viewer" } };
    expectRefusal(await server.api.put(`api-keys/${id}`, { data }), "role", "fixed");
  });

  test("is refused by the management client where JSON would lose its value", async () => {
    const client = createManagementClient({ url: server.url, apiKey: server.adminKey });
    const flag = { key: "nan", flag_type: "boolean", ...rule({ rolloutPercentage: Number("5%") }) } as const;
    await expect(client.flags.create(flag)).rejects.toThrow('"rolloutPercentage" is NaN');
    const key = { name: "ci", key_type: "API", expires_at: new Date("soon") as never } as const;
    await expect(client.apiKeys.create(key)).rejects.toThrow('"expires_at" is Invalid Date');
  });

  test("is refused beside the attributes", async () => {
    const attributes = { logger: "app", environment: "production", level: "DEBUG" };
    const answer = await server.api.post("boosts", { data: { type: "boost", attributes, service: "web" } });
    expectRefusal(answer, "data/service", '"data.attributes.service"?');
  });

  test("is refused by the verbs that the dashboard calls, and in a file", async () => {
    const editor = server.as("editor");
    const boost = { logger: "app", environment: "production", level: "DEBUG", servce: "web" } as const;
    await expect(startBoost(editor, boost)).rejects.toThrow('Did you mean "service"?');

    const before = flagEnvironment({ environments: {} }, "development");
    const after = { ...before, rules: [{ variantKey: "on", rollout: 5 }] };
    const draft = [{ environment: "development", before, after }];
    await expect(saveFlagDraft(editor, { id: "checkout0", draft })).rejects.toThrow('"rolloutPercentage"?');

    const file = { dimmer: 1, segments: [{ key: "s", condition: [isPro] }] };
    expect((await server.api.post("import", file)).body.errors[0].detail).toContain('"conditions"?');
    expect((await server.api.post("import?dry_run=true", { dimmer: 1 })).body.errors).toMatchObject([
      { status: "400", source: { parameter: "dry_run" } },
    ]);
  });
});

describe("a harmless extra field", () => {
  test.each<[string, object]>([
    ["feature-flags", rule({ name: "Beta", comment: "why", _id: 7, "x-team": "web", enabled: true })],
    ["feature-flags", rule({ rollout_percentage: null, variant_key: "on" })],
    ["feature-flags", condition({ id: "c1", description: "paying" })],
    ["feature-flags", { descripton: "x", team: "web", service: "api", priority: "high", enabled: true }],
    ["feature-flags", { type: "json", expires_at: "2030-01-01", lifecycle: "temporary" }],
    ["segments", { id: "s1", version: 3, team: "web", created_by: "terraform" }],
    ["boosts", { id: "b1", version: 3, ticket: "OPS-1", requested_by: "ana" }],
    ["api-keys", { description: "for CI", team: "web" }],
  ])("is still accepted in %s: %j", async (path, more) => {
    expect((await create(path, more)).body).not.toHaveProperty("errors");
  });

  test("never keeps a kill from landing", async () => {
    const meta = { environment: "production", enabled: false, percentage: 100, env: "prod" };
    const { attributes } = await server.api.act("feature-flags/checkout0", "kill", meta);
    expect(attributes.environments.production.killSwitch).toBe(true);
  });
});
