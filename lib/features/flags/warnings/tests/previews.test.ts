import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { users, when } from "@/test/engine/builders";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";

let server: TestServer;

const serving = (...condition: Parameters<typeof when>) => ({
  enabled: true,
  rules: [{ id: "r", variantKey: "on", conditions: [when(...condition)] }],
});

async function preview(path: string, attributes: object) {
  const meta = { environment: "production", attributes };
  return (await server.api.post(`${path}/actions/preview`, { meta })).body.meta.warnings;
}

beforeAll(async () => {
  server = await startTestServer();
  await server.api.create("feature-flags", "feature_flag", { key: "checkout", flag_type: "boolean" });
  await server.api.create("segments", "segment", { key: "beta" });
  const service = apiClient(server.url, await server.sdkKey());
  await service.post("contexts/bulk", { contexts: [{ user: { key: "early", plan: "rare" } }] });
  const reportedBy = Date.now();
  await vi.waitUntil(() => Date.now() > reportedBy);
  await service.post("contexts/bulk", { contexts: users(1000) });
});
afterAll(() => server.close());

test("a flag's preview warns where services report, and the same change is then saved", async () => {
  const environments = { production: serving("plan", "eq", "pro"), staging: serving("plan", "eq", "pro") };
  expect(await preview("feature-flags/checkout", { environments })).toEqual([
    {
      code: "unknown_attribute",
      kind: "flag",
      key: "checkout",
      environment: "production",
      rule: { position: 1, id: "r" },
      attribute: "plan",
      suggestion: "user.plan",
      message: 'No service has recently reported "plan". Did you mean user.plan?',
    },
  ]);
  const saved = await server.api.replace("feature-flags/checkout", "feature_flag", {
    flag_type: "boolean",
    environments,
  });
  expect(saved.attributes.environments.production.rules).toHaveLength(1);
});

test("every stored context counts, and not only the latest", async () => {
  const withPlan = (plan: string) =>
    preview("segments/beta", { conditions: [when("user.plan", "eq", plan)] });
  expect(await withPlan("rare")).toEqual([]);
  expect(await withPlan("rarer")).toMatchObject([
    { code: "no_match", environment: null, message: expect.stringContaining("none of the 1,001") },
  ]);
});

test("an attribute that is never reported is warned of only until a saved rule relies on it", async () => {
  const conditions = [when("user.phone", "starts_with", "+64")];
  expect(await preview("segments/beta", { conditions })).toMatchObject([{ attribute: "user.phone" }]);
  await server.api.create("segments", "segment", { key: "locals", conditions });
  expect(await preview("segments/beta", { conditions })).toEqual([]);
});

test("an import's preview warns of level rules too, and the API reference has the field", async () => {
  const rules = ["DEBUG", "TRACE"].map((level) => ({ level, conditions: [when("user.plan", "eq", "rare")] }));
  const file = { dimmer: 1, loggers: [{ key: "app", environments: { production: { rules } } }] };
  expect((await server.api.post("import/preview", file)).body.meta.warnings).toMatchObject([
    { code: "shadowed", kind: "logger", key: "app", rule: { position: 2, id: null } },
  ]);
  const { paths } = (await server.api.get("openapi.json")).body;
  for (const path of ["/api/v1/import/preview", "/api/v1/segments/{id}/actions/preview"])
    expect(JSON.stringify(paths[path].post.responses)).toContain("unknown_attribute");
});
