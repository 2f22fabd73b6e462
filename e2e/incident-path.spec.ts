import type { Page } from "@playwright/test";
import { apiClient } from "@/test/support/api-client";
import type { ServerProcess } from "@/test/support/process";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { holdAnswers } from "./support/network";
import { button, confirm, field } from "./support/steps";

const asService = async (dimmer: ServerProcess, environment?: string) =>
  apiClient(dimmer.url, await dimmer.sdkKey(environment));
const createFlag = (dimmer: ServerProcess, key: string) =>
  dimmer.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean" });
const boostBar = (page: Page) => page.getByRole("region", { name: "Active boosts" });
const instance = { service: "shop", sdk_version: "1.0.0", connection: "stream" };

test.afterEach(async ({ dimmer }) => {
  for (const { id } of (await dimmer.api.get("boosts")).body.data) await dimmer.api.delete(`boosts/${id}`);
});

test("a package's name and Enter boost the package, from the dialog and the palette", async ({
  page,
  dimmer,
}) => {
  const loggers = Array.from({ length: 625 }, (_, i) => ({
    id: `com.shop.billing.C${i}`,
    level: "INFO",
    service: "shop",
  }));
  await (await asService(dimmer)).post("loggers/bulk", { loggers });
  await page.goto("/");
  await button(page, "Find another").click();
  await field(page, "Find a group or logger").fill("com.shop.billing");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("Raises 625 loggers in shop");
  await confirm(page, "Boost for 15 minutes");
  expect((await dimmer.api.get("boosts")).body.data).toMatchObject([
    { attributes: { logger: "com.shop.billing" } },
  ]);

  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("com/shop/billing");
  await expect(page.getByRole("option").nth(0)).toHaveText("com.shop.billing625 loggers");
  await expect(page.getByRole("option").nth(1)).toContainText("Boost com.shop.billing…625 loggers");
});

test("one customer is one field, in view on a phone", async ({ page, dimmer }) => {
  const contexts = [
    { user: { key: "u1", name: "Ann" }, account: { key: "acme", name: "Acme Inc" } },
    { user: { key: "u2", name: "Ann" } },
  ];
  await (await asService(dimmer)).post("contexts/bulk", { contexts });
  await page.setViewportSize({ width: 375, height: 667 });
  await page.goto("/");
  async function openForm() {
    await button(page, /^(Find another|Choose a logger)$/).click();
    await field(page, "Find a group or logger").fill("app");
    await page.keyboard.press("Enter");
  }
  await openForm();
  const customer = page.getByLabel("One customer");
  await expect(customer).toBeInViewport({ ratio: 1 });
  await customer.fill("acme i");
  await page.getByRole("option", { name: /Acme Inc/ }).click();
  await expect(field(page, "Kind of id")).toHaveValue("account.key");
  await expectAccessible(page);
  await customer.fill("nobody");
  await expect(page.getByText("No recent context has this id")).toBeVisible();
  await customer.fill("Ann");
  await page.keyboard.press("Enter");
  // At the field, and as the reason why no boost started.
  await expect(page.getByText("Several customers have this name")).toHaveCount(2);

  // Someone in a hurry presses Enter before the search has said what kind of id this is.
  const searches = await holdAnswers(page, /queries\/contexts\.customers/);
  await customer.fill("ACME");
  await page.keyboard.press("Enter");
  searches.release();
  await expect(boostBar(page)).toContainText("account.key");
  expect((await dimmer.api.get("boosts")).body.data[0].attributes.conditions).toEqual([
    { attribute: "account.key", operator: "eq", value: "acme" },
  ]);
});

test("a page opened later says who has a boost and a flag's change, and who lags", async ({
  page,
  dimmer,
}) => {
  const environment = "staging";
  const service = await asService(dimmer, environment);
  async function acknowledge(hostname: string) {
    const { version, epoch, revision } = (await service.get("feature-flags/bootstrap")).body;
    const applied = { version, epoch, revision };
    await service.post("instances/report", { ...instance, instance_id: hostname, hostname, applied });
  }
  await acknowledge("slow-host");
  await createFlag(dimmer, "watched");
  await dimmer.api.create("boosts", "boost", { logger: "app", environment, level: "DEBUG" });
  await acknowledge("quick-host");

  await page.goto("/flags/watched?env=staging");
  const counts = page.getByText(/^Applied by/);
  await expect(counts).toHaveText(["Applied by 1 of 2", "Applied by 1 of 2"]);
  await button(boostBar(page), "Applied by 1 of 2").click();
  const lagging = boostBar(page).getByRole("list", { name: "Instances that have not applied it" });
  await expect(lagging.getByRole("listitem")).toHaveText([/slow-host/]);
  await expectAccessible(page);
  await acknowledge("slow-host");
  await expect(counts).toHaveText(["Applied by 2 of 2", "Applied by 2 of 2"]);
});

test("the last hour is in the URL and the export, and an import in it is one entry", async ({
  page,
  dimmer,
}) => {
  const flags = Object.fromEntries(
    Array.from({ length: 60 }, (_, i) => [
      `moved-${i}`,
      { state: "ENABLED", variants: { on: true, off: false }, defaultVariant: "off" },
    ]),
  );
  await createFlag(dimmer, "just-before");
  expect((await dimmer.api.post("import?environment=production", { flags })).status).toBe(200);
  await page.goto("/audit");
  await button(page, "Last hour").click();
  await expect(page).toHaveURL(/last=1h/);
  await expect(page.getByRole("link", { name: "Export CSV" })).toHaveAttribute("href", /last=1h/);

  const entries = page.getByRole("list", { name: "History" }).locator("> li");
  await expect(entries.nth(0)).toContainText("Created 60 flagsImported from a file");
  await expect(entries.nth(1)).toContainText("just-before");
  await button(page, "60 changes").click();
  const changes = page.getByRole("list", { name: "Changes in this entry" }).locator("> li");
  await expect(changes).toHaveCount(20);
  await button(entries.nth(0), "Next page").click();
  await expect(entries.nth(0)).toContainText("21–40 of 60");
  await expectAccessible(page);
});

test("the usage chart has an hour's view, and says who changed the flag in it", async ({ page, dimmer }) => {
  await createFlag(dimmer, "charted");
  await dimmer.api.act("feature-flags/charted", "kill", { environment: "production" });
  await dimmer.api.act("feature-flags/charted", "toggle", { environment: "staging" });
  const counts = [{ flag: "charted", variant: "off", count: 7 }];
  await (await asService(dimmer)).post("instances/report", { ...instance, instance_id: "counting", counts });
  await page.goto("/flags/charted?tab=usage&env=production");
  await page.getByRole("radio", { name: "1 hour" }).click();
  await expect(page.getByRole("img", { name: /last 60 minutes: off 7\. It marks 2 changes/ })).toBeVisible();
  const changes = page.getByRole("list", { name: "Changes in this period" }).locator("> li");
  await expect(changes).toHaveText([/kill switch in production.*Bootstrap/, /created/i]);
  await expectAccessible(page);
});
