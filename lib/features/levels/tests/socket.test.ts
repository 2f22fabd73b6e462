import { once } from "node:events";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import WebSocket from "ws";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";

let server: TestServer;
let sdkKey: string;

beforeAll(async () => {
  server = await startTestServer();
  sdkKey = await server.sdkKey();
});
afterAll(() => server.close());

const address = () => `${server.url.replace("http", "ws")}/api/ws/v1/events`;

async function connect(key = sdkKey, inHeader = false) {
  const socket = inHeader
    ? new WebSocket(address(), { headers: { authorization: `Bearer ${key}` } })
    : new WebSocket(`${address()}?api_key=${key}`);
  onTestFinished(() => socket.terminate());
  const messages: string[] = [];
  socket.on("message", (message) => String(message) !== "ping" && messages.push(String(message)));
  await expect.poll(() => messages[0]).toBe('{"type":"connected"}');
  messages.shift();

  /** The events so far: the answer to a ping comes after all of them. */
  async function take() {
    socket.send("ping");
    await expect.poll(() => messages).toContain("pong");
    const taken = messages.splice(0).filter((message) => message !== "pong");
    return taken.map((text) => JSON.parse(text)).map(({ event, id }) => `${event} ${id}`);
  }
  return { socket, messages, take, greeting: await take() };
}

it("names each logger and group that changes in the key's environment", async () => {
  const { api } = server;
  const [production, staging] = [await connect(), await connect(await server.sdkKey("staging"), true)];
  await api.create("log_groups", "log_group", { key: "databases" });
  await api.replace("loggers/db", "logger", { group: "databases" });
  await staging.take();
  await api.replace("log_groups/databases", "log_group", { environments: { production: { level: "WARN" } } });
  expect(await staging.take()).toEqual([]);
  await api.delete("loggers/db");
  await api.delete("log_groups/databases");
  expect(await production.take()).toEqual([
    "group_changed databases",
    "logger_changed db",
    "group_changed databases",
    // With no level anywhere it was shown at INFO, and now it takes its group's.
    "loggers_changed null",
    "logger_changed db",
    "logger_deleted db",
    "group_deleted databases",
  ]);
});

it("names each flag that changes, also through a segment", async () => {
  const { api } = server;
  const { take } = await connect();
  const members = (value: string) => ({
    key: "staff",
    conditions: [{ attribute: "user.key", operator: "eq", value }],
  });
  await api.create("segments", "segment", members("a"));
  const rules = [{ variantKey: "on", conditions: [{ operator: "in_cohort", value: "staff" }] }];
  await api.create("feature-flags", "feature_flag", {
    key: "beta",
    flag_type: "boolean",
    environments: { production: { enabled: true, rules } },
  });
  await api.replace("segments/staff", "segment", members("b"));
  await api.delete("feature-flags/beta");
  expect(await take()).toEqual(["flag_changed beta", "flag_changed beta", "flag_deleted beta"]);
});

it("says once when a boost starts and once when it expires", async () => {
  const { take, messages } = await connect();
  await server.api.create("boosts", "boost", {
    logger: "app",
    environment: "production",
    level: "DEBUG",
    duration_seconds: 2,
  });
  await expect.poll(() => messages.filter((text) => text.includes("loggers_changed"))).toHaveLength(2);
  expect((await apiClient(server.url, sdkKey).get("loggers/app")).status).toBe(404);
  await expect.poll(() => server.scope.config.current().boost.size).toBe(0);
  expect(await take()).toEqual(["loggers_changed app", "logger_changed app", "loggers_changed app"]);
});

it("asks for all loggers to be read again on connecting, and when a change to root moves others", async () => {
  await apiClient(server.url, sdkKey).post("loggers/bulk", { loggers: [{ id: "heir" }] });
  const { take, greeting } = await connect();
  expect(greeting).toEqual(["loggers_changed null", "logger_changed heir"]);
  await server.api.replace("loggers/root", "logger", { level: "WARN" });
  await server.api.delete("loggers/root");
  expect(await take()).toEqual(
    expect.arrayContaining([
      "logger_changed root",
      "logger_deleted root",
      "loggers_changed null",
      "logger_changed heir",
    ]),
  );
});

it("refuses a missing, unknown or client key", async () => {
  for (const [key, status] of [
    ["", 401],
    ["sdk_live_unknown", 401],
    [await server.clientKey(), 403],
  ]) {
    const [error] = await once(new WebSocket(`${address()}?api_key=${key}`), "error");
    expect(error.message).toContain(status);
  }
});

it("closes when its key is revoked, on an oversized message, and when the server stops", async () => {
  const created = await server.api.create("api-keys", "api_key", {
    name: "short",
    key_type: "SDK",
    environment: "production",
  });
  const [revoked, talkative, other] = [
    await connect(created.attributes.key),
    await connect(),
    await connect(),
  ];
  const codes = [revoked, talkative, other].map(async ({ socket }) => (await once(socket, "close"))[0]);
  await server.api.act(`api-keys/${created.id}`, "revoke");
  talkative.socket.send("x".repeat(5_000));
  expect(await codes[0]).toBe(1008);
  await codes[1];
  await other.take();
  await server.stop();
  expect(await codes[2]).toBe(1001);
});
