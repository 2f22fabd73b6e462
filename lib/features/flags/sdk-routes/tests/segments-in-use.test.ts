import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { getSnapshot, getSnapshotVersion } from "@/lib/features/history/snapshot-at";
import { apiClient } from "@/test/support/api-client";
import { openSdkStream } from "@/test/support/event-stream";
import { releasedSdk } from "@/test/support/released";
import { startTestServer, type TestServer } from "@/test/support/server";

const EMAIL = "ceo@example.com";
const CEO = { user: { key: "u1", email: EMAIL } };
const inSegment = (value: string) => [{ operator: "in_cohort", value }];
const forCustomers = {
  enabled: true,
  holdoutId: "control",
  rules: [{ variantKey: "on", conditions: inSegment("customers") }],
};
let server: TestServer;

const useIn = (...environments: string[]) =>
  server.api.replace("feature-flags/beta", "feature_flag", {
    environments: Object.fromEntries(environments.map((key) => [key, forCustomers])),
  });
const listEmails = (...value: string[]) => ({
  conditions: [{ attribute: "user.email", operator: "in", value }],
});

beforeAll(async () => {
  server = await startTestServer();
  await server.api.create("segments", "segment", { key: "emails", ...listEmails(EMAIL) });
  await server.api.create("segments", "segment", { key: "customers", conditions: inSegment("emails") });
  await server.api.create("holdouts", "holdout", { key: "control", percentage: 0 });
  await server.api.create("feature-flags", "feature_flag", { key: "beta", flag_type: "boolean" });
  await useIn("production");
});
afterAll(() => server.close());

test("a development key reads nothing of a list that only production uses", async () => {
  const secret = await server.sdkKey("development");
  const stream = await openSdkStream(server.url, secret);
  onTestFinished(stream.close);
  await server.api.replace("segments/emails", "segment", listEmails(EMAIL, "cfo@example.com"));
  await server.api.act("feature-flags/beta", "toggle", { environment: "development" });
  await expect.poll(() => stream.named("patch")).toHaveLength(1);

  const paths = ["feature-flags/bootstrap?environment=production", "loggers", "log_groups", "segments"];
  const answers = await Promise.all(paths.map((path) => apiClient(server.url, secret).get(path)));
  expect(answers[0]!.body).toMatchObject({ segments: [], holdouts: [], flags: [{ key: "beta" }] });
  expect(JSON.stringify([answers, stream.events])).not.toContain("@example.com");
  expect((await server.api.get(paths[0]!)).body.segments).toMatchObject([
    { key: "customers" },
    { key: "emails" },
  ]);
});

test("patches bring what comes into use and take it away again, also for the released SDK", async () => {
  const sdkKey = await server.sdkKey("staging");
  const stream = await openSdkStream(server.url, sdkKey);
  const client = releasedSdk().createClient({ url: server.url, sdkKey, service: "old" });
  onTestFinished(() => (stream.close(), client.close()));
  await client.initialize();

  await useIn("production", "staging");
  await expect.poll(() => client.flags.isEnabled("beta", CEO)).toBe(true);
  await useIn("production");
  await expect.poll(() => client.flags.isEnabled("beta", CEO)).toBe(false);

  await expect.poll(() => stream.named("patch")).toHaveLength(2);
  const [begun, ended] = stream.named("patch");
  expect(begun.put).toMatchObject({ segments: [{ key: "customers" }, { key: "emails" }], holdouts: [{}] });
  expect(ended.remove).toEqual({ segments: ["customers", "emails"], holdouts: ["control"] });
  expect(ended.version).toBe(stream.named("snapshot")[0].version);
});

test("a draft is measured with a segment that the environment does not use yet", async () => {
  const environment = "development";
  const attributes = { environments: { development: forCustomers } };
  const meta = { environment, attributes, contexts: [CEO, { user: { key: "u2" } }] };
  expect((await server.api.post("feature-flags/beta/actions/preview", { meta })).body.meta.changed).toBe(1);

  const viewer = server.as("viewer");
  const before = await getSnapshotVersion(viewer, { environment });
  await server.api.replace("segments/emails", "segment", listEmails(EMAIL));
  expect(await getSnapshotVersion(viewer, { environment })).not.toBe(before);
  expect((await getSnapshot(viewer, { environment })).segments).toHaveLength(2);
});
