import { afterAll, beforeAll, expect, test } from "vitest";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";
import { SAMPLE } from "./support";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  expect((await server.api.post("import", SAMPLE)).status).toBe(200);
});
afterAll(() => server.close());

const revision = () => server.runtime.head.current().revision;
const flagFile = (key: string, production: object = {}, rest = {}) => ({
  dimmer: 1,
  flags: [{ ...SAMPLE.flags[0], key, environments: { production }, ...rest }],
});
const production = async (key: string) =>
  (await server.api.get(`feature-flags/${key}`)).body.data.attributes.environments.production;
const exported = async ({ url, adminKey }: TestServer) =>
  (await fetch(`${url}/api/v1/export`, { headers: { authorization: `Bearer ${adminKey}` } })).text();

test("another installation that imports the export gives the same bytes and the same snapshot", async () => {
  await server.api.post("import", flagFile("stopped", { enabled: true }));
  await server.api.act("feature-flags/stopped", "kill", { environment: "production" });
  const other = await startTestServer();
  try {
    const file = await exported(server);
    expect((await other.api.post("import", Buffer.from(`\uFEFF${file}`, "utf16le"))).status).toBe(200);
    expect(await exported(other)).toBe(file);
    const version = async ({ api }: TestServer) =>
      (await api.get("feature-flags/bootstrap?environment=production")).body.version;
    expect(await version(other)).toBe(await version(server));
  } finally {
    await other.close();
  }
});

test("a preview describes the change and writes nothing", async () => {
  const before = revision();
  const { body } = await server.api.post("import/preview", flagFile("previewed", { enabled: true }));
  expect(body.meta).toMatchObject({
    summary: "Dimmer export: 1 new, 0 changed, 0 unchanged.",
    changes: [{ kind: "flag", key: "previewed", action: "create" }],
  });
  expect(revision()).toBe(before);
  expect((await server.api.get("feature-flags/previewed")).status).toBe(404);
});

test("a repeated import changes nothing, even when its rules have no ids", async () => {
  const file = flagFile("repeated", { enabled: true, rules: [{ rolloutPercentage: 5, variantKey: "on" }] });
  const { fingerprint } = (await server.api.post("import/preview", file)).body.meta;
  expect((await server.api.post(`import?fingerprint=${fingerprint}`, file)).body.meta.changes).toHaveLength(
    1,
  );
  const before = revision();
  for (const again of [file, SAMPLE, (await server.api.get("export?format=yaml")).body])
    expect((await server.api.post("import", again)).body.meta).toMatchObject({
      changes: [],
      audit_event_id: null,
    });
  expect(revision()).toBe(before);
});

test("one undo takes back a whole import", async () => {
  const before = await exported(server);
  const file = { ...flagFile("undone", { holdoutId: "q4" }), holdouts: [{ key: "q4", percentage: 5 }] };
  const { audit_event_id: event } = (await server.api.post("import", file)).body.meta;
  expect(await exported(server)).not.toBe(before);
  await server.api.act(`audit-events/${event}`, "revert");
  expect(await exported(server)).toBe(before);
});

test("a flag that names a missing segment is refused, and so is the rest of the file", async () => {
  const rules = [{ conditions: [{ operator: "in_cohort", value: "gone" }], variantKey: "on" }];
  const file = { dimmer: 1, flags: [...flagFile("good").flags, ...flagFile("bad", { rules }).flags] };
  const { status, body } = await server.api.post("import", JSON.stringify(file, null, 2));
  expect(status).toBe(400);
  expect(body.errors[0].detail).toMatch(/^Line \d+, column \d+, at flags\[1\].*There is no segment "gone"/);
  expect((await server.api.get("feature-flags/good")).status).toBe(404);
});

test("no import lifts a kill switch or archives a killed flag", async () => {
  await server.api.post("import", flagFile("killed", { enabled: true }));
  await server.api.act("feature-flags/killed", "kill", { environment: "production" });
  await server.api.post(
    "import",
    flagFile("killed", { enabled: true, killSwitch: false, defaultVariantKey: "on" }),
  );
  expect(await production("killed")).toMatchObject({ killSwitch: true, defaultVariantKey: "on" });

  await server.api.post("import?environment=production", {
    features: [{ name: "killed", enabled: false, strategies: [] }],
  });
  expect(await production("killed")).toMatchObject({ killSwitch: true, enabled: false });
  for (const path of ["import/preview", "import"])
    expect((await server.api.post(path, flagFile("killed", {}, { archived: true }))).status).toBe(409);
});

test("a change made since the preview is not overwritten unseen", async () => {
  await server.api.post("import", flagFile("raced"));
  const file = flagFile("raced", { defaultVariantKey: "on" });
  const { fingerprint } = (await server.api.post("import/preview", file)).body.meta;
  await server.api.act("feature-flags/raced", "toggle", { environment: "production" });
  expect((await server.api.post(`import?fingerprint=${fingerprint}`, file)).status).toBe(409);
  expect(await production("raced")).toMatchObject({ enabled: true, defaultVariantKey: null });
});

test("a viewer exports, an editor imports, and only an admin's import creates an environment", async () => {
  const [viewer, editor] = [
    apiClient(server.url, await server.apiKey("viewer")),
    apiClient(server.url, await server.apiKey("editor")),
  ];
  const statuses = [
    await viewer.get("export"),
    await viewer.post("import", flagFile("by-viewer")),
    await editor.post("import", flagFile("by-editor")),
    await editor.post("import", { dimmer: 1, environments: ["canary"] }),
    await apiClient(server.url, await server.sdkKey()).get("export"),
  ].map(({ status }) => status);
  expect(statuses).toEqual([200, 403, 200, 403, 403]);
});

test.each([
  ["import", "", "The file is empty"],
  ["import", Buffer.from('{"dimmer": 1,\n"x": "é"}', "latin1"), "Line 2 is not UTF-8"],
  ["import?environment=nowhere", '{"flags": {}}', 'no environment "nowhere"'],
  ["import?environment=staging", '{"dimmer": 1}', "names its own environments"],
  ["import", '{"flags": {"f": {"state": "ENABLED", "variants": {"a": "\\u0000"}}}}', "NUL"],
])("bad input %# is a 400 that says why", async (path, content, message) => {
  const { status, body } = await server.api.post(path, content);
  expect([status, body.errors[0].detail]).toEqual([400, expect.stringContaining(message)]);
});

test("an unknown format is blamed on its parameter", async () => {
  expect((await server.api.get("export?format=xml")).body.errors).toMatchObject([
    { status: "400", source: { parameter: "format" } },
  ]);
});
