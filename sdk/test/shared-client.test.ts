import { sharedClient, type DimmerClient } from "@dimmer/sdk";
import { createDimmerAdapter } from "@dimmer/sdk/flags";
import { expect, test } from "vitest";
import { useServer } from "./support/live";

const live = useServer();

const options = { url: "http://127.0.0.1:9/dimmer/", sdkKey: "sdk_live_a", service: "shop" };

test("the same options give the same client, until it is closed", async () => {
  const first = sharedClient(options);
  expect(sharedClient({ ...options, logger: console })).toBe(first);
  await first.close();
  expect(sharedClient(options)).not.toBe(first);
});

test.each([
  { sdkKey: "sdk_live_b" },
  { service: "admin" },
  { privateAttributes: ["email"] },
  { globalContext: { id: 1n } },
])("other settings give another client: %o", (other) =>
  expect(sharedClient({ ...options, ...other })).not.toBe(sharedClient(options)),
);

test("an adapter with hooks of its own keeps them", () => {
  expect(createDimmerAdapter({ ...options, onExposure() {} }).client().instanceId).not.toBe(
    sharedClient(options).instanceId,
  );
});

test("the explorer's links lead to the dashboard, and a failure is a hint", async () => {
  const link = (...args: Parameters<typeof createDimmerAdapter>) =>
    (createDimmerAdapter(...args)().origin as any)("a b");
  expect(link(sharedClient(options))).toBe("http://127.0.0.1:9/dimmer/flags/a%20b");
  expect(link(options, { dashboardUrl: "https://ann:secret@flags.example.com" })).toBe(
    "https://flags.example.com/flags/a%20b",
  );
  expect(await createDimmerAdapter({ sdkKey: "a b" }).getProviderData()).toEqual({
    definitions: {},
    hints: [{ key: "dimmer/unavailable", text: expect.stringContaining("holds a space") }],
  });
});

test("options that differ for each request are refused before they use up the sockets", async () => {
  const made: DimmerClient[] = [];
  expect(() => {
    for (let id = 0; id < 101; id++) made.push(sharedClient({ ...options, globalContext: { id } }));
  }).toThrow("use withContext");
  await Promise.all(made.map((client) => client.close()));
});

const liveOptions = (service: string) => ({ url: live.server.url, sdkKey: live.sdkKey, service });

test.each([
  ["another adapter's client", (shared: object) => createDimmerAdapter(shared).client()],
  ["the shared client", sharedClient],
])("closing %s leaves an adapter live, until it is closed too", async (_name, open) => {
  const key = await live.newFlag();
  const shared = liveOptions(key);
  const [other, adapter] = [open(shared), createDimmerAdapter(shared)];
  const read = () => adapter().decide({ key } as never);
  expect(await read()).toBe(true);
  expect(adapter.client().instanceId).toBe(other.instanceId);

  await other.close();
  await other.close();
  await live.toggle(key, false);
  await expect.poll(read).toBe(false);

  await adapter.client().close();
  await expect(adapter.client().refresh()).rejects.toThrow("closed");
});

test("a read from a shared client that someone has closed warns once", async () => {
  const key = await live.newFlag();
  const warnings: string[] = [];
  const shared = {
    ...liveOptions(key),
    logger: { warn: (line: string) => void warnings.push(line), error() {} },
  };
  const kept = sharedClient(shared);
  await kept.initialize();
  await sharedClient(shared).close();
  expect([kept.flags.isEnabled(key), kept.flags.isEnabled(key)]).toEqual([true, true]);
  expect(warnings).toEqual([expect.stringContaining("has been closed")]);
});
