import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { startTestServer, type TestServer } from "@/test/support/server";

const labels = { alertname: "BillingErrors", service: "billing", instance: "10.0.0.7:9090", level: "page" };

const alertmanager = (status: string) => ({
  receiver: "boost-billing",
  status,
  alerts: [{ status, labels, annotations: {}, startsAt: "2026-12-21T16:08:24.484939415Z" }],
  groupLabels: {},
  commonLabels: labels,
  commonAnnotations: {},
  externalURL: "http://alertmanager.example.com",
  version: "4",
  groupKey: "{}:{}",
  truncatedAlerts: 0,
});

const grafana = (status: string) => ({
  ...alertmanager(status),
  alerts: [{ status, labels, values: { B: 44.23943737541908, C: 1e20 } }],
  version: "1",
  orgId: 1,
  title: "[FIRING:1] BillingErrors",
  state: status === "firing" ? "alerting" : "ok",
  message: "**Firing**",
});

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());

const fire = (query = "", body?: object) =>
  server.api.post(`boosts/actions/start?logger=shop.billing&environment=production${query}`, body);
const running = async () => (await server.api.get("boosts")).body.data;

afterEach(async () => {
  for (const { id } of await running()) await server.api.delete(`boosts/${id}`);
});

test.each([alertmanager, grafana])("an alert starts one boost, however often it fires (%#)", async (body) => {
  expect(await fire("", body("resolved"))).toMatchObject({ status: 200, body: { data: null } });
  expect(await running()).toEqual([]);

  const answers = await Promise.all([1, 2, 3].map(() => fire("", body("firing"))));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
  await fire("", body("resolved"));
  expect(await running()).toMatchObject([
    { attributes: { logger: "shop.billing", level: "DEBUG", service: null, reason: "BillingErrors" } },
  ]);
});

test("a repeat moves the end later, and never earlier", async () => {
  const endAfter = async (seconds: number) =>
    Date.parse((await fire(`&duration_seconds=${seconds}`)).body.data.attributes.expires_at);
  const first = await endAfter(600);
  expect(await endAfter(60)).toBe(first);
  const later = await endAfter(3_600);
  expect(later).toBeGreaterThan(first);
  expect(later).toBeLessThanOrEqual(Date.now() + 3_600_000);
  expect(await running()).toHaveLength(1);
});

test("a boost with another level or reach is another boost", async () => {
  for (const query of ["&comment=Why", "&level=TRACE", "&service=billing"]) await fire(query);
  const conditions = [{ attribute: "account.key", operator: "in", value: ["acme"] }];
  for (let repeat = 0; repeat < 2; repeat++) await fire("", { meta: { conditions } });
  expect((await running()).map(({ attributes }) => attributes.reason).sort()).toEqual(["", "", "", "Why"]);
});

test.each([
  ["&servce=billing", "service"],
  ["&level=LOUD", "level"],
  ["&duration_seconds=15m", "seconds"],
  ["&group=payments", "either a logger or a group"],
])("%s is refused with its cause", async (query, cause) => {
  const { status, body } = await fire(query, alertmanager("firing"));
  expect([status, JSON.stringify(body.errors)]).toEqual([400, expect.stringContaining(cause)]);
  expect(await running()).toEqual([]);
});
