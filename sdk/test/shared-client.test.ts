import { sharedClient, type DimmerClient } from "@dimmer/sdk";
import { createDimmerAdapter } from "@dimmer/sdk/flags";
import { expect, test } from "vitest";

const options = { url: "http://127.0.0.1:9/dimmer/", sdkKey: "sdk_live_a", service: "shop" };

test("the same options give the same client, until it is closed", async () => {
  const first = sharedClient(options);
  expect(sharedClient({ ...options, logger: console })).toBe(first);
  expect(createDimmerAdapter(options).client()).toBe(first);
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
  expect(createDimmerAdapter({ ...options, onExposure() {} }).client()).not.toBe(sharedClient(options));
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
