import { createClient } from "@dimmer/sdk";
import { createManagementClient } from "@dimmer/sdk/management";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { apiClient } from "@/test/support/api-client";
import { releasedSdk } from "@/test/support/released";
import { startTestServer, type TestServer } from "@/test/support/server";

let server: TestServer;
let sdkKey: string;
beforeAll(async () => {
  server = await startTestServer();
  sdkKey = await server.sdkKey();
});
afterAll(() => server.close());

const boost = (attributes: object) =>
  server.api.post("boosts", {
    data: { type: "boost", attributes: { environment: "production", level: "DEBUG", ...attributes } },
  });
const instancesOf = async (service: string) =>
  (await server.api.get(`instances?filter[service]=${service}`)).body.data.map(
    ({ attributes }: any) => attributes,
  );

async function startInstance(service: string, create = createClient) {
  const client = create({ url: server.url, sdkKey, service });
  onTestFinished(() => client.close());
  await client.logging.start({ autoLoad: false });
  return {
    client,
    writesDebug(logger: string) {
      const lines: string[] = [];
      client.logging.getLogger(logger, { write: (line) => lines.push(line) }).debug("a line");
      return lines.length > 0;
    },
  };
}

describe("a boost for one instance", () => {
  it("reaches that instance, and no other, no released SDK and no client of another language", async () => {
    const [one, other] = [await startInstance("web"), await startInstance("web")];
    const released = await startInstance("web", releasedSdk().createClient);
    await expect.poll(() => instancesOf("web")).toHaveLength(3);
    const instance = one.client.instanceId!;
    const { body } = await boost({ logger: "alone", instance: instance.slice(0, 8) });
    expect(body.data.attributes).toMatchObject({ instance, service: "web" });

    const all = [one, other, released];
    await Promise.all(all.map(({ client }) => client.refresh()));
    expect(all.map(({ writesDebug }) => writesDebug("alone.child"))).toEqual([true, false, false]);
    expect(all.map(({ client }) => client.logging.levelFor("alone"))).toEqual(["DEBUG", "INFO", "INFO"]);

    const sdk = apiClient(server.url, sdkKey);
    const evaluated = async (asker: object) =>
      (await sdk.post("log-levels/evaluate", { loggers: ["alone"], ...asker })).body.results.alone.level;
    const askers = [
      { instance },
      {},
      { service: "web" },
      { service: "web", instance: other.client.instanceId },
    ];
    expect(await Promise.all(askers.map(evaluated))).toEqual(["DEBUG", "INFO", "INFO", "INFO"]);
    await one.client.logging.refresh();
    expect((await sdk.get("loggers/alone.child")).body.data.attributes.managed).toBe(false);

    await server.api.delete(`boosts/${body.data.id}`);
    await expect.poll(() => one.writesDebug("alone.child")).toBe(false);
  });

  it("is refused, with the reason, unless the name means one instance that can follow it", async () => {
    const [{ client }] = [await startInstance("api"), await startInstance("api")];
    await startInstance("old", releasedSdk().createClient);
    await expect
      .poll(async () => [...(await instancesOf("api")), ...(await instancesOf("old"))])
      .toHaveLength(3);
    const [old] = await instancesOf("old");
    for (const [attributes, reason] of [
      [{ instance: "nobody" }, 'No instance "nobody" is running in production'],
      [{ instance: " " }, "Name an instance"],
      [{ instance: client.instanceId, environment: "staging" }, "is running in staging"],
      [{ instance: client.instanceId, service: "old" }, "of old is running"],
      [{ instance: old.hostname, service: "api" }, "any of 2 instances"],
      [{ instance: old.instance_id }, "SDK 0.1.0"],
    ] as const) {
      const { status, body } = await boost({ logger: "refused", ...attributes });
      expect([status, body.errors[0].source.pointer]).toEqual([400, "/data/attributes/instance"]);
      expect(body.errors[0].detail).toContain(reason);
    }
    expect((await server.api.get("boosts?filter[logger]=refused")).body.data).toEqual([]);
  });

  it("stays narrow when it is edited after the instance has stopped, or by a program that omits the field", async () => {
    const { client } = await startInstance("worker");
    await expect.poll(() => instancesOf("worker")).toHaveLength(1);
    const { boosts } = createManagementClient({ url: server.url, apiKey: await server.apiKey("editor") });
    const fields = { logger: "edited", environment: "production", level: "DEBUG" } as const;
    const started = await boosts.create({ ...fields, instance: client.instanceId });
    await client.close();

    const narrow = { instance: client.instanceId, service: "worker" };
    expect(await boosts.save({ ...started, level: "TRACE" })).toMatchObject(narrow);
    const put = async (more: object) =>
      (await server.api.replace(`boosts/${started.id}`, "boost", { ...fields, ...more })).attributes;
    expect(await put({})).toMatchObject(narrow);
    expect(await put({ instance: null })).toMatchObject({ instance: null, service: null });
  });
});

it("evaluates an unmanaged logger at the level that its service reported", async () => {
  const sdk = apiClient(server.url, sdkKey);
  const reported = (service: string, level: string) => ({ id: "Mail::Queue", level, service });
  await sdk.post("loggers/bulk", { loggers: [reported("web", "WARN"), reported("worker", "ERROR")] });
  await apiClient(server.url, await server.sdkKey("staging")).post("loggers/bulk", {
    loggers: [reported("web", "TRACE")],
  });
  const evaluated = async (service?: string) => {
    const { body } = await sdk.post("log-levels/evaluate", { loggers: ["Mail::Queue"], service });
    const { level, source } = body.results["Mail::Queue"];
    return `${level} ${source.kind}`;
  };
  const services = ["web", "worker", undefined, "other"];
  expect(await Promise.all(services.map(evaluated))).toEqual([
    "WARN code",
    "ERROR code",
    "WARN code",
    "INFO default",
  ]);
  await boost({ logger: "mail", level: "INFO" });
  expect(await evaluated("web")).toBe("INFO boost");
});
