import { afterAll, beforeAll, expect, test } from "vitest";
import { users } from "@/test/engine/builders";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";

let server: TestServer;

const members = (...numbers: number[]) => [
  { attribute: "user.key", operator: "in", value: numbers.map((n) => `user-${n}`) },
];
const production = (setting: object) => ({ environments: { production: { enabled: true, ...setting } } });
const preview = (path: string, meta: object, api = server.api) =>
  api.post(`${path}/actions/preview`, { meta: { environment: "production", ...meta } });

beforeAll(async () => {
  server = await startTestServer();
  const { api } = server;
  await api.create("segments", "segment", { key: "beta", conditions: members(0) });
  await api.create("holdouts", "holdout", { key: "control", percentage: 0 });
  const rules = [{ conditions: [{ operator: "in_cohort", value: "beta" }], variantKey: "on" }];
  await api.create("feature-flags", "feature_flag", {
    key: "checkout",
    flag_type: "boolean",
    ...production({ rules }),
  });
  const upsell = production({ dependsOn: "checkout", holdoutId: "control", defaultVariantKey: "on" });
  await api.create("feature-flags", "feature_flag", { key: "upsell", flag_type: "boolean", ...upsell });
  await apiClient(server.url, await server.sdkKey()).post("contexts/bulk", { contexts: users(20) });
});
afterAll(() => server.close());

test("a flag's preview counts the reported contexts that change, also through a dependency, and writes nothing", async () => {
  const { revision } = server.runtime.head.current();
  const { status, body } = await preview("feature-flags/checkout", {
    attributes: production({ defaultVariantKey: "on" }),
  });
  const transition = {
    from: { variant_key: "off", value: false },
    to: { variant_key: "on", value: true },
    count: 19,
    examples: expect.any(Array),
  };
  expect(status).toBe(200);
  expect(body.meta).toEqual({
    environment: "production",
    sample: { source: "reported", available: 20, size: 20 },
    changed: 19,
    flags: [
      { flag_key: "checkout", edited: true, changed: 19, transitions: [transition] },
      { flag_key: "upsell", edited: false, changed: 19, transitions: [transition] },
    ],
    warnings: [],
  });
  expect((await server.runtime.head.sync()).revision).toBe(revision);
});

test("a segment's and a holdout's preview reach the flags that use them", async () => {
  const segment = await preview("segments/beta", { attributes: { conditions: members(0, 1, 2) } });
  expect(segment.body.meta).toMatchObject({
    changed: 2,
    flags: [{ flag_key: "checkout" }, { flag_key: "upsell" }],
  });
  const holdout = await preview("holdouts/control", { attributes: { percentage: 100 } });
  expect(holdout.body.meta).toMatchObject({
    changed: 1,
    flags: [{ flag_key: "upsell", transitions: [{ examples: users(1) }] }],
  });
});

test("what GET gave changes nobody", async () => {
  const { attributes } = (await server.api.get("feature-flags/checkout")).body.data;
  expect((await preview("feature-flags/checkout", { attributes })).body.meta).toMatchObject({
    changed: 0,
    flags: [],
  });
});

test("the sample may be the caller's own, or empty", async () => {
  const attributes = { conditions: [] };
  expect((await preview("segments/beta", { attributes, contexts: users(2) })).body.meta).toMatchObject({
    sample: { source: "given", size: 2 },
    changed: 1,
  });
  expect((await preview("segments/beta", { attributes, environment: "staging" })).body.meta.sample.size).toBe(
    0,
  );
});

test.each([
  [{}, "/meta/attributes"],
  [{ attributes: {}, environment: undefined }, "/meta/environment"],
  [{ attributes: {}, environment: "moon" }, "/meta/environment"],
  [{ attributes: {}, contexts: ["u1"] }, "/meta/contexts/0"],
  [{ attributes: { default_variant_key: "maybe" } }, "/meta/attributes/default_variant_key"],
  [{ attributes: production({ dependsOn: "upsell" }) }, "/meta/attributes/environments/production/dependsOn"],
])("%j is refused at %s", async (meta, pointer) => {
  const { status, body } = await preview("feature-flags/checkout", meta);
  expect([status, body.errors[0].source.pointer]).toEqual([400, pointer]);
});

test("it needs an editor, and a flag that exists", async () => {
  const viewer = apiClient(server.url, await server.apiKey("viewer"));
  expect((await preview("feature-flags/checkout", { attributes: {} }, viewer)).status).toBe(403);
  expect((await preview("feature-flags/gone", { attributes: {} })).status).toBe(404);
});
