import { createClient } from "@dimmer/sdk";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { apiClient } from "@/test/support/api-client";
import { releasedSdk } from "@/test/support/released";
import { startTestServer, type TestServer } from "@/test/support/server";
import { findBoostTargets, getBoostReach } from "../boosts/targets";
import { listShownBoosts, startBoost } from "../boosts/verbs";

const BILLING = Array.from({ length: 625 }, (_, i) => `com.shop.billing.p${i % 25}.Class${i}`);
const OTHERS = [
  "com.shop.billingx.Near",
  "com.shop.cart.Cart",
  "org.BillingUtil",
  "Store::Orders::Create",
  "Store::Orders::Cancel",
  "web/routes/only/Home",
];

let server: TestServer;
let sdkKey: string;
beforeAll(async () => {
  server = await startTestServer();
  sdkKey = await server.sdkKey();
  const loggers = [...BILLING, ...OTHERS].map((id) => ({ id, level: "INFO", service: "shop" }));
  await apiClient(server.url, sdkKey).post("loggers/bulk", { loggers });
  await server.api.create("log_groups", "log_group", { key: "old", name: "com.shop.billing, the old parts" });
});
afterAll(() => server.close());

const find = (search: string) => findBoostTargets(server.as("viewer"), { search });

test.each([
  ["com.shop.billing", "com.shop.billing", 625],
  [" COM/shop/billing/ ", "com.shop.billing", 625],
  ["com.shop.billing.*", "com.shop.billing", 625],
  ["billing", "com.shop.billing", 625],
  ["shop.bill", "com.shop.billing", 625],
  ["com.shop", "com.shop", 627],
  ["Store::Orders", "Store::Orders", 2],
  ["store.orders", "Store::Orders", 2],
  ["web/routes", "web/routes", 1],
  ["class7", "com.shop.billing.p7.Class7", 1],
])("the first logger for “%s” is %s, which covers %i", async (search, name, loggers) => {
  expect((await find(search)).find(({ kind }) => kind === "logger")).toMatchObject({ name, loggers });
});

test("the very name comes before a group that only mentions it", async () => {
  const [first, second] = await find("com.shop.billing");
  expect([first?.key, second?.key]).toEqual(["com.shop.billing", "old"]);
});

test("unasked, a package is left out if one name below it covers the same", async () => {
  const keys = (await find("")).map(({ key }) => key);
  expect(keys).toEqual(expect.arrayContaining(["com.shop", "store..orders"]));
  for (const key of ["com", "store", "store.", "web", "root"]) expect(keys).not.toContain(key);
});

test("a boost on a package reaches its loggers in a running SDK, and no others", async () => {
  const clients = [createClient, releasedSdk().createClient].map((create) =>
    create({ url: server.url, sdkKey, service: "shop" }),
  );
  for (const client of clients) {
    onTestFinished(() => client.close());
    await client.logging.start({ autoLoad: false });
  }
  for (const search of ["com.shop.billing", "store.orders"]) {
    const [{ key: logger, loggers } = {}] = await find(search);
    const boost = { logger, environment: "production", level: "DEBUG" } as const;
    expect((await getBoostReach(server.as("viewer"), boost)).raised).toBe(loggers);
    await startBoost(server.as("editor"), boost);
  }
  for (const { logging } of clients) {
    function writesDebug(name: string) {
      const lines: string[] = [];
      logging.getLogger(name, { write: (line: string) => lines.push(line) }).debug("a line");
      return lines.length > 0;
    }
    await expect
      .poll(() => [...BILLING, ...OTHERS].filter(writesDebug))
      .toEqual([...BILLING, "Store::Orders::Create", "Store::Orders::Cancel"]);
  }
  expect((await listShownBoosts(server.as("viewer"), {})).map(({ spelling }) => spelling)).toContain(
    "Store::Orders",
  );
  expect((await find("com.shop.billing"))[0]?.loggers).toBe(625);
});
