import { createManagementClient } from "@dimmer/sdk/management";
import { eq } from "drizzle-orm";
import { Webhook } from "standardwebhooks";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { ALLOW_LOOPBACK, startReceiver } from "@/test/support/receiver";
import { startTestServer, type TestServer } from "@/test/support/server";
import { webhookDeliveries } from "../tables";

let receiver: Awaited<ReturnType<typeof startReceiver>>;
beforeAll(async () => void (receiver = await startReceiver()));
afterAll(() => receiver.close());

function using(server: () => TestServer) {
  return {
    hook: (path: string, more = {}) =>
      server().api.create("webhooks", "webhook", { name: path, url: receiver.url + path, ...more }),
    log: async ({ id }) =>
      (await server().api.get(`webhook-deliveries?filter[webhook_id]=${id}&sort=created_at`)).body.data.map(
        ({ id, attributes }) => ({ id, ...attributes }),
      ),
    flag: (key: string) =>
      server().api.create("feature-flags", "feature_flag", { key, flag_type: "boolean" }),
  };
}

describe("webhooks", () => {
  let server: TestServer;
  const { hook, log, flag } = using(() => server);
  const messages = (path: string) => receiver.at(path).map(({ body }) => JSON.parse(body));
  const read = async ({ id }) => (await server.api.get(`webhooks/${id}`)).body.data.attributes;
  const makeDue = ({ id }, more = {}) =>
    server.runtime.database.sql
      .update(webhookDeliveries)
      .set({ nextAttemptAt: new Date(0), ...more })
      .where(eq(webhookDeliveries.webhookId, id));

  beforeAll(async () => {
    server = await startTestServer(ALLOW_LOOPBACK);
    await flag("checkout");
  });
  afterEach(async () => {
    for (const { id } of (await server.api.get("webhooks")).body.data)
      await server.api.delete(`webhooks/${id}`);
  });
  afterAll(() => server.close());

  test("sign a change as Standard Webhooks says, with both secrets after a rotation, and keep secrets out of the history", async () => {
    const { id, attributes } = await hook("/signed-secret-path", { name: "Signed" });
    const rotated = await server.api.act(`webhooks/${id}`, "rotate");
    await server.api.act("feature-flags/checkout", "kill", { environment: "staging", comment: "errors" });
    await expect.poll(() => receiver.at("/signed-secret-path")).toHaveLength(1);

    const [{ body, headers }] = receiver.at("/signed-secret-path");
    for (const secret of [attributes.secret, rotated.attributes.secret]) {
      expect(new Webhook(secret).verify(body, headers)).toMatchObject({
        type: "flag.killed",
        data: { comment: "errors", events: [{ kind: "flag", key: "checkout", environments: ["staging"] }] },
      });
      expect(() => new Webhook(secret).verify(body.replace("errors", "all ok"), headers)).toThrow();
    }
    expect(JSON.stringify((await server.api.get("audit-events")).body)).not.toMatch(/whsec_|secret-path/);
    expect(JSON.stringify((await server.api.get("webhooks")).body)).not.toContain("whsec_");
  });

  test("filter by environment and kind, and hear nothing of a write that failed or while paused", async () => {
    const hooks = [
      await hook("/production", { environments: ["production"], kinds: ["flag"] }),
      await hook("/segments", { kinds: ["segment"] }),
      await hook("/usual"),
      await hook("/paused", { enabled: false }),
    ];
    for (const environment of ["development", "production"])
      await server.api.act("feature-flags/checkout", "toggle", { environment });
    await server.api.create("segments", "segment", { key: "staff" });
    await expect(
      server.api.create("segments", "segment", {
        key: "bad",
        conditions: [{ operator: "in_cohort", value: "none" }],
      }),
    ).rejects.toThrow();
    await server.sdkKey();
    expect(await Promise.all(hooks.map(async (each) => (await log(each)).length))).toEqual([1, 1, 3, 0]);
    await expect
      .poll(() => messages("/usual").map(({ type }) => type))
      .toEqual(["flag.toggled", "flag.toggled", "segment.created"]);
  });

  test("send a large import as one message", async () => {
    await hook("/import");
    await server.api.post("import", {
      dimmer: 1,
      segments: Array.from({ length: 130 }, (_, i) => ({ key: `s${i}` })),
    });
    await expect
      .poll(() => messages("/import").map(({ data }) => [data.events.length, data.omitted]))
      .toEqual([[100, 30]]);
  });

  test("retry under one id, also after a restart, give up after eight attempts, and can be sent again", async () => {
    receiver.answers.set("/flaky", (response) => response.writeHead(503).end());
    const webhook = await hook("/flaky");
    await server.api.act(`webhooks/${webhook.id}`, "test");
    await expect.poll(() => log(webhook)).toMatchObject([{ status: "pending", outcome: "Answered 503." }]);
    await makeDue(webhook, { attempts: 7 });
    await server.stop();
    await server.start();
    await expect.poll(() => log(webhook)).toMatchObject([{ status: "failed", next_attempt_at: null }]);

    receiver.answers.delete("/flaky");
    const [{ id }] = await log(webhook);
    await server.api.act(`webhook-deliveries/${id}`, "retry");
    await expect.poll(() => log(webhook)).toMatchObject([{ status: "delivered" }]);
    expect(new Set(receiver.at("/flaky").map(({ headers }) => headers["webhook-id"]))).toEqual(new Set([id]));
  });

  test("follow no redirect, stop at 410, and are not held up by a receiver that hangs", async () => {
    receiver.answers.set("/hangs", () => undefined);
    receiver.answers.set("/moved", (response) =>
      response.writeHead(307, { location: `${receiver.url}/target` }).end(),
    );
    receiver.answers.set("/gone", (response) => response.writeHead(410).end());
    const [hangs, moved, gone] = [await hook("/hangs"), await hook("/moved"), await hook("/gone")];
    await flag("redirected");
    await expect
      .poll(() => log(moved))
      .toMatchObject([{ status: "pending", outcome: expect.stringContaining("not followed") }]);
    await expect.poll(() => log(gone)).toMatchObject([{ status: "failed", attempts: 1 }]);
    expect(await log(hangs)).toMatchObject([{ outcome: null }]);
    expect(receiver.at("/target")).toEqual([]);
  });

  test("are paused by a 410, say why, and work again once resumed", async () => {
    receiver.answers.set("/left", (response) => response.writeHead(410).end());
    const webhook = await hook("/left");
    await flag("before-410");
    await expect.poll(() => log(webhook)).toMatchObject([{ status: "failed" }]);
    const paused = await read(webhook);
    expect(paused).toMatchObject({ enabled: false, paused_reason: expect.stringContaining("410") });
    const history = await server.api.get("audit-events?filter[action]=webhook.paused");
    expect(JSON.stringify(history.body.data[0])).toContain(webhook.id);

    await flag("after-410");
    expect(await log(webhook)).toHaveLength(1);
    receiver.answers.delete("/left");
    await server.api.replace(`webhooks/${webhook.id}`, "webhook", { ...paused, enabled: true });
    await flag("resumed");
    await expect.poll(() => receiver.at("/left")).toHaveLength(2);
    expect((await read(webhook)).paused_reason).toBeNull();
  });

  test("hold every message for as long as Retry-After says, also over a restart, until the address changes", async () => {
    receiver.answers.set("/busy", (response) => response.writeHead(429, { "retry-after": "3600" }).end());
    const webhook = await hook("/busy");
    const witness = await hook("/witness");
    await flag("held-1");
    await expect.poll(() => log(webhook)).toMatchObject([{ outcome: "Answered 429." }]);
    const held = await read(webhook);
    for (const time of [held.held_until, (await log(webhook))[0].next_attempt_at])
      expect((Date.parse(time) - Date.now()) / 3_600_000).toBeCloseTo(1, 1);

    // A message that the stop cut off would be sent twice.
    await expect.poll(() => log(witness)).toMatchObject([{ status: "delivered" }]);
    await server.stop();
    await server.start();
    for (const key of ["held-2", "held-3"]) await flag(key);
    await expect.poll(() => receiver.at("/witness")).toHaveLength(3);
    expect((await log(webhook)).map(({ attempts }) => attempts)).toEqual([1, 0, 0]);

    await server.api.replace(`webhooks/${webhook.id}`, "webhook", { ...held, url: `${receiver.url}/idle` });
    await expect.poll(() => receiver.at("/idle")).toHaveLength(2);
    expect(receiver.at("/busy")).toHaveLength(1);
  });

  test("send a retried message at once during a hold, ahead of those that wait", async () => {
    receiver.answers.set("/resting", (response) => response.writeHead(429, { "retry-after": "3600" }).end());
    const webhook = await hook("/resting");
    await flag("resting-1");
    await expect.poll(() => log(webhook)).toMatchObject([{ outcome: "Answered 429." }]);
    await flag("resting-2");
    const [{ id }] = await log(webhook);

    await server.api.act(`webhook-deliveries/${id}`, "retry");
    await expect.poll(() => log(webhook)).toMatchObject([{ outcome: "Answered 429." }, { attempts: 0 }]);
    expect(receiver.at("/resting")).toHaveLength(2);

    receiver.answers.delete("/resting");
    await server.api.act(`webhook-deliveries/${id}`, "retry");
    await expect.poll(() => log(webhook)).toMatchObject([{ status: "delivered" }, { status: "delivered" }]);
    expect((await read(webhook)).held_until).toBeNull();
  });

  test("send again when the hold has passed", async () => {
    receiver.answers.set("/brief", (response) => {
      receiver.answers.delete("/brief");
      response.writeHead(503, { "retry-after": "1" }).end();
    });
    const webhook = await hook("/brief");
    for (const key of ["brief-1", "brief-2"]) await flag(key);
    await expect.poll(async () => (await log(webhook))[1].status).toBe("delivered");
  });

  test("lose a deleted environment without hearing of more, and get it back when that is undone", async () => {
    for (const key of ["qa", "demo"]) await server.api.create("environments", "environment", { key });
    const both = await hook("/both", { environments: ["qa", "demo"] });
    const mixed = await hook("/mixed", { environments: ["qa", "production"] });
    for (const key of ["qa", "demo"]) await server.api.delete(`environments/${key}`);
    expect(await read(mixed)).toMatchObject({ environments: ["production"], enabled: true });
    expect(await read(both)).toMatchObject({
      environments: [],
      enabled: false,
      paused_reason: expect.stringContaining("demo"),
    });
    await expect.poll(() => messages("/mixed")).toMatchObject([{ type: "environment.deleted" }]);

    for (const { id } of (await server.api.get("audit-events?filter[action]=environment.deleted")).body.data)
      await server.api.act(`audit-events/${id}`, "revert");
    expect(await read(both)).toMatchObject({
      environments: ["demo", "qa"],
      enabled: true,
      paused_reason: null,
    });
    expect(await read(mixed)).toMatchObject({ environments: ["production", "qa"] });
  });

  test("are managed through the typed client", async () => {
    const { webhooks } = createManagementClient({ url: server.url, apiKey: server.adminKey });
    const { id } = await webhooks.create({ name: "Typed", url: `${receiver.url}/typed` });
    const { secret } = await webhooks.rotate(id);
    await webhooks.test(id);
    const delivered = () => webhooks.deliveries.list({ filter: { webhook_id: id, status: "delivered" } });
    await expect.poll(delivered).toHaveLength(1);
    await webhooks.deliveries.retry((await delivered())[0].id);
    await expect.poll(() => receiver.at("/typed")).toHaveLength(2);
    const { body, headers } = receiver.at("/typed")[1];
    expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "webhook.test" });
  });

  test("keep users' text as text in Slack", async () => {
    await hook("/slack", { format: "slack" });
    await server.api.act("feature-flags/checkout", "toggle", {
      environment: "development",
      comment: "<!channel> &\n<https://example.com|*click*>",
    });
    await expect
      .poll(() => messages("/slack"))
      .toMatchObject([
        {
          mrkdwn: false,
          text: expect.stringContaining("&lt;!channel&gt; &amp; &lt;https://example.com|*click*&gt;"),
        },
      ]);
  });
});

test("loopback is refused unless the operator allows it: an address when saved, a name when resolved", async ({
  onTestFinished,
}) => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  const { hook, log } = using(() => server);
  await expect(hook("/refused")).rejects.toThrow(/400.*private or loopback.*\/data\/attributes\/url/);

  const webhook = await hook("/refused", {
    url: `${receiver.url.replace("127.0.0.1", "localhost")}/refused`,
  });
  await server.api.act(`webhooks/${webhook.id}`, "test");
  await expect
    .poll(() => log(webhook))
    .toMatchObject([{ outcome: expect.stringContaining("private or loopback") }]);
  expect(receiver.at("/refused")).toEqual([]);
});

test.skipIf(!hasPostgres)("two nodes send each delivery once", async ({ onTestFinished }) => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.close());
  const variables = { ...ALLOW_LOOPBACK, DATABASE_URL: await postgres.newDatabase() };
  const nodes = [await startTestServer(variables), await startTestServer(variables)];
  for (const node of nodes) onTestFinished(() => node.close());
  const [one, two] = nodes.map((node) => using(() => node));

  const webhook = await one.hook("/shared", {
    url: `${receiver.url.replace("127.0.0.1", "localhost")}/shared`,
  });
  await Promise.all(Array.from({ length: 20 }, (_, i) => (i % 2 ? one : two).flag(`flag-${i}`)));
  await expect
    .poll(async () => (await two.log(webhook)).filter(({ status }) => status === "delivered"))
    .toHaveLength(20);
  expect(receiver.at("/shared")).toHaveLength(20);
});
