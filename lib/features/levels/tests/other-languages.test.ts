import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";
import { findBoostTargets } from "../boosts/targets";
import { getLevelsOverview } from "../loggers/overview";
import { startStandIn } from "./stand-in-client";

let server: TestServer;
let sdkKey: string;
beforeAll(async () => {
  server = await startTestServer();
  sdkKey = await server.sdkKey();
});
afterAll(() => server.close());

const boost = (attributes: object) =>
  server.api.create("boosts", "boost", { environment: "production", level: "DEBUG", ...attributes });
const shownTo = async (key: string, logger: string) =>
  (await apiClient(server.url, key).get(`loggers/${logger}`)).body.data.attributes;

describe.each([
  ["current", false],
  ["older", true],
])("a %s client of smplkit's protocol", (age, older) => {
  let tests = 0;
  /** Each test has a top logger of its own, at WARN, and a child at ERROR. */
  async function setUp() {
    const top = `${age}${++tests}`;
    const code = { [top]: "WARN", [`${top}.child`]: "ERROR" };
    return { top, client: await startStandIn({ url: server.url, sdkKey, service: "shop", older }, code) };
  }

  it("is left alone until a boost, and is back at the code's levels when that expires", async () => {
    const { top, client } = await setUp();
    expect([client.levels(), (await shownTo(sdkKey, top)).managed]).toEqual([["WARN", "ERROR"], false]);
    const { id } = await boost({ logger: top });
    await expect.poll(client.levels).toEqual(["DEBUG", "DEBUG"]);
    const fields = { logger: top, environment: "production", level: "DEBUG", duration_seconds: 1 };
    await server.api.replace(`boosts/${id}`, "boost", fields);
    await expect.poll(client.levels).toEqual(["WARN", "ERROR"]);
    expect(await shownTo(await server.apiKey("viewer"), top)).toMatchObject({
      managed: false,
      environments: {},
    });
  });

  it("ends a boost that ended while its socket was down and the server restarted", async () => {
    const { top, client } = await setUp();
    const { id } = await boost({ logger: top });
    await expect.poll(client.levels).toEqual(["DEBUG", "DEBUG"]);
    await client.disconnect();
    await server.api.delete(`boosts/${id}`);
    await server.stop();
    await server.start();
    expect(client.levels()).toEqual(["DEBUG", "DEBUG"]);
    await client.connect();
    await expect.poll(client.levels).toEqual(["WARN", "ERROR"]);
  });

  it("lets an unmanaged child inherit from its parent and its parent's group, until the level is cleared", async () => {
    const { top, client } = await setUp();
    const { api } = server;
    await api.replace(`loggers/${top}`, "logger", { level: "TRACE" });
    await expect.poll(client.levels).toEqual(["TRACE", "TRACE"]);
    await api.create("log_groups", "log_group", { key: top });
    await api.replace(`loggers/${top}`, "logger", { group: top });
    await api.replace(`log_groups/${top}`, "log_group", { level: "FATAL" });
    await expect.poll(client.levels).toEqual(["FATAL", "FATAL"]);
    await api.replace(`loggers/${top}`, "logger", {});
    await expect.poll(client.levels).toEqual(["WARN", "ERROR"]);
  });

  it("does not keep a boost on a logger that it made during the boost", async () => {
    const { top, client } = await setUp();
    const { id } = await boost({ logger: top, except: [`${top}.quiet`] });
    await expect.poll(client.levels).toEqual(["DEBUG", "DEBUG"]);
    await client.addLogger(`${top}.late`);
    await client.addLogger(`${top}.quiet`);
    await expect.poll(client.levels).toEqual(["DEBUG", "DEBUG", "DEBUG", "WARN"]);
    await server.api.delete(`boosts/${id}`);
    await expect.poll(client.levels).toEqual(["WARN", "ERROR", "WARN", "WARN"]);
  });
});

it("takes no boosted level for the code's, however deep the loggers that are made during a boost", async () => {
  const sdk = apiClient(server.url, sdkKey);
  const report = (...loggers: object[]) => sdk.post("loggers/bulk", { loggers });
  await report({ id: "deep", level: "ERROR" });
  const { id } = await boost({ logger: "deep" });
  await shownTo(sdkKey, "deep");
  await report({ id: "deep.a", resolved_level: "DEBUG" });
  await report({ id: "deep.a.b", resolved_level: "DEBUG" });
  await report({ id: "deep.set", level: "INFO" }, { id: "deep.set.heir", resolved_level: "INFO" });
  const late = ["deep.a", "deep.a.b", "deep.set", "deep.set.heir"];
  const levels = () =>
    Promise.all(late.map(async (logger) => (await shownTo(sdkKey, logger)).environments.production.level));
  expect(await levels()).toEqual(["DEBUG", "DEBUG", "DEBUG", "DEBUG"]);
  await server.api.delete(`boosts/${id}`);
  expect(await levels()).toEqual(["ERROR", "ERROR", "INFO", "INFO"]);
});

it("shows a logger as unmanaged again once its level has been the code's for over a week", async () => {
  await apiClient(server.url, sdkKey).post("loggers/bulk", { loggers: [{ id: "brief", level: "WARN" }] });
  const { id } = await boost({ logger: "brief" });
  await shownTo(sdkKey, "brief");
  await server.api.delete(`boosts/${id}`);
  expect(await shownTo(sdkKey, "brief")).toMatchObject({
    managed: true,
    environments: { production: { level: "WARN" } },
  });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 8 * 86_400_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect((await shownTo(sdkKey, "brief")).managed).toBe(false);
});

it("shows a logger as it was reported, under its usual key", async () => {
  const { api } = server;
  await apiClient(server.url, sdkKey).post("loggers/bulk", {
    loggers: [{ id: "Mail::Queue", level: "WARN" }],
  });
  await api.replace("loggers/Mail::Queue", "logger", { level: "ERROR" });
  const { data } = (await api.get("loggers/mail..queue")).body;
  expect([data.id, data.attributes.name]).toEqual(["mail..queue", "Mail::Queue"]);
  expect((await api.put("loggers/mail..queue", { data })).body.meta.audit_event_id).toBeNull();

  const viewer = server.as("viewer");
  expect((await getLevelsOverview(viewer, { environment: "production" })).spellings).toEqual([
    ["mail..queue", "Mail::Queue"],
  ]);
  expect(await findBoostTargets(viewer, { search: "Mail::" })).toEqual([
    { kind: "logger", key: "mail", name: "Mail", loggers: 1 },
    { kind: "logger", key: "mail..queue", name: "Mail::Queue", loggers: 1 },
  ]);
  await api.replace("loggers/mail..queue", "logger", { name: "Outgoing mail" });
  expect((await api.get("loggers/mail..queue")).body.data.attributes.name).toBe("Outgoing mail");
});
