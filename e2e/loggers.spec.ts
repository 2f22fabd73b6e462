import type { Page } from "@playwright/test";
import { apiClient } from "@/test/support/api-client";
import type { ServerProcess } from "@/test/support/process";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, expectLive, openLive } from "./support/steps";
import { holdAnswers } from "./support/network";

const PHONE = { width: 390, height: 844 };

const rowOf = (page: Page, name: string) =>
  page.getByRole("listitem").filter({ has: page.getByRole("button", { name, exact: true }) });
const dialogOf = (page: Page, name: string | RegExp) => page.getByRole("dialog", { name });
const attributesOf = async (dimmer: ServerProcess, path: string) =>
  (await dimmer.api.get(path)).body.data?.attributes;

async function report(dimmer: ServerProcess, service: string, levels: Record<string, string>) {
  const loggers = Object.entries(levels).map(([id, level]) => ({ id, level, service }));
  const { status } = await apiClient(dimmer.url, await dimmer.sdkKey()).post("loggers/bulk", { loggers });
  expect(status).toBe(200);
}

async function pickLevel(page: Page, picker: string, level: string) {
  await page.getByRole("button", { name: picker }).click();
  await page.getByRole("menuitemradio", { name: level }).click();
}

async function expectNoSidewaysScroll(page: Page) {
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
}

async function putInDatabases(dimmer: ServerProcess) {
  await dimmer.api.post("log_groups", { data: { type: "log_group", id: "databases", attributes: {} } });
  await dimmer.api.replace("loggers/sqlalchemy.engine", "logger", { group: "databases" });
}

test("an incident: a group is raised for a few seconds, and its DEBUG lines stop by themselves", async ({
  page,
  dimmer,
  startService,
}) => {
  await putInDatabases(dimmer);
  const service = startService(await dimmer.sdkKey(), { REQUEST_INTERVAL_MS: "50" });
  const debugLines = () => service.lines().filter(({ level }) => level === "debug");
  await service.waitFor(/request handled/);

  await openLive(page, "/groups");
  await button(page, "Boost databases").click();
  const dialog = dialogOf(page, "Boost logging");
  await expect(dialog).toContainText("Raises 1 logger in checkout.");
  await dialog.getByRole("radio", { name: "Other" }).click();
  await dialog.getByLabel("Unit").selectOption("second");
  await dialog.getByLabel("Amount").fill("0");
  await button(dialog, "Boost").click();
  await expect(dialog.getByRole("alert")).toHaveText("A boost lasts at least a second.");
  await dialog.getByLabel("Amount").fill("5");
  expect(debugLines()).toEqual([]);
  await button(dialog, "Boost for 5 seconds").click();

  await expect.poll(() => debugLines().length).toBeGreaterThan(0);
  const requestsSinceDebug = () => {
    const lines = service.lines();
    return lines
      .slice(lines.findLastIndex(({ level }) => level === "debug"))
      .filter(({ msg }) => msg === "COMMIT").length;
  };
  await expect.poll(requestsSinceDebug).toBeGreaterThan(10);
  expect(new Set(debugLines().map(({ msg }) => msg.split(" ")[0]))).toEqual(new Set(["SELECT"]));
  await expect(page.getByRole("region", { name: "Active boosts" })).toBeHidden();
  await expect
    .poll(async () =>
      (await dimmer.api.get("audit-events")).body.data
        .slice(0, 2)
        .map((event: any) => event.attributes.action),
    )
    .toEqual(["boost.expired", "boost.started"]);
});

test("on a phone, a boost is two taps from home, shows on every page, and can be extended and ended", async ({
  page,
  dimmer,
}) => {
  await putInDatabases(dimmer);
  await page.setViewportSize(PHONE);
  await openLive(page, "/");
  await button(page, "Boost group databases").click();
  await expect(button(page, "Boost for 15 minutes")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
  await page.getByLabel("Reason").fill("slow <b>checkouts</b>");
  await button(page, "Boost for 15 minutes").click();
  await expect(page.getByText("Boosted databases to DEBUG for 15 minutes")).toBeVisible();

  await openLive(page, "/loggers?q=sqlalchemy");
  const bar = page.getByRole("region", { name: "Active boosts" });
  await expect(bar).toContainText("admin@example.com: slow <b>checkouts</b>");
  await expect(rowOf(page, "sqlalchemy.engine")).toContainText("DEBUGboost on databases");
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
  await button(bar, "Extend").click();
  await expect(bar.getByRole("timer")).toHaveText(/^(2\d|30)m/);
  await button(bar, "End now").click();
  await expect(bar).toBeHidden();
  expect((await dimmer.api.get("boosts")).body.data).toEqual([]);
});

test("any logger can be boosted from the keyboard, even one that nobody has reported", async ({
  page,
  dimmer,
}) => {
  await openLive(page, "/loggers");
  await button(page, "Boost").click();
  await expect(page.getByRole("list", { name: "Groups and loggers" })).toBeVisible();
  // A quick typist presses Enter before the search has answered.
  const searches = await holdAnswers(page, /queries\/boosts\.targets/);
  await page.getByLabel("Find a group or logger").fill("Not/Yet");
  await expect(page.getByRole("button", { name: /not\.yet/ })).toBeVisible();
  await page.keyboard.press("Enter");
  searches.release();
  await expect(button(page, "Boost for 15 minutes")).toBeFocused();
  await expect(dialogOf(page, "Boost logging")).toContainText("No service has reported these loggers");
  expect((await dimmer.api.get("boosts")).body.data).toEqual([]);
  await page.keyboard.press("Enter");
  await button(page, "End now").click();
  await expect(page.getByText("Ended the boost on not.yet")).toBeVisible();
});

test("a boost for one customer writes DEBUG for that customer alone, and ends with the server stopped", async ({
  page,
  dimmer,
  startService,
}) => {
  const service = startService(await dimmer.sdkKey(), { REQUEST_INTERVAL_MS: "10" });
  const debugLines = () => service.lines().filter(({ level }) => level === "debug");
  await openLive(page, "/loggers?q=app.payments");
  await button(page, "Boost app.payments").click();
  const dialog = dialogOf(page, "Boost logging");
  await button(dialog, "Only one service, instance or condition").click();
  await dialog.getByLabel("Only in the service").fill("checkout");
  await button(dialog, "Add condition").click();
  await dialog.getByLabel("Attribute").fill("user.key");
  await dialog.getByLabel("Values").fill("u3");
  await page.keyboard.press("Enter");
  await button(dialog, "Boost for 15 minutes").click();

  await expect(rowOf(page, "app.payments")).toContainText("boosted for some");
  await expect.poll(() => debugLines().length).toBeGreaterThan(2);
  expect(new Set(debugLines().map(({ user, msg }) => `${user} ${msg}`))).toEqual(
    new Set(["u3 authorising the card"]),
  );

  await page.close();
  await dimmer.api.delete(`boosts/${(await dimmer.api.get("boosts")).body.data[0].id}`);
  await dimmer.api.create("boosts", "boost", {
    logger: "app",
    environment: "production",
    level: "TRACE",
    duration_seconds: 5,
  });
  await service.waitFor(/"level":"trace"/);
  await dimmer.stop("SIGKILL");
  const linesSinceTrace = () =>
    service
      .lines()
      .reverse()
      .findIndex(({ level }) => level === "trace");
  await expect.poll(linesSinceTrace).toBeGreaterThan(50);
  await dimmer.start();
});

test("the tree explains levels, and shows what a change to an ancestor moves before it is saved", async ({
  page,
  dimmer,
}) => {
  await report(dimmer, "storefront", { shop: "INFO", "shop.cart": "WARN", "shop.search": "INFO" });
  await openLive(page, "/loggers");
  await expect(rowOf(page, "shop.cart")).toContainText(/WARNfrom the code.*storefront.*WARN in code/);
  await pickLevel(page, "production level of shop.search:", "TRACE");
  await expect(rowOf(page, "shop.search")).toContainText("TRACEset here, production");

  await pickLevel(page, "Base level of shop:", "ERROR");
  const dialog = dialogOf(page, "Set the base level of shop to ERROR?");
  await expect(dialog.getByRole("list", { name: "2 loggers will move" })).toContainText("shop.cartWARNERROR");
  await expect(dialog.getByRole("list", { name: /1 will not/ })).toContainText("shop.search");
  await expectAccessible(page);
  expect((await attributesOf(dimmer, "loggers/shop")).level).toBeNull();
  await button(dialog, "Save").click();
  await expect(rowOf(page, "shop.cart")).toContainText("ERRORfrom shop, base level");
  await pickLevel(page, "production level of shop.search:", "Not set");
  await expect(rowOf(page, "shop.search")).toContainText("ERRORfrom shop, base level");
  await expectPageAccessible(page, "/loggers");

  await button(page, "Loggers under shop").click();
  await expect(rowOf(page, "shop.cart")).toBeHidden();
  await page.getByLabel("Service", { exact: true }).selectOption("storefront");
  await page.getByLabel("Managed").selectOption("false");
  await page.reload();
  await expectLive(page);
  await expect(page.getByRole("list", { name: "Loggers" }).getByRole("listitem")).toHaveText([
    /shop\.cart/,
    /shop\.search/,
  ]);

  await page.getByRole("checkbox", { name: "Select all 2 loggers" }).click();
  await button(page, "Move to group").click();
  await button(page, "New group").click();
  await page.getByLabel("Name").fill("Shop front");
  await button(page, "Create group").click();
  await expect(dialogOf(page, "Move 2 loggers").getByLabel("Group")).toHaveValue("shop-front");
  await button(page, "Move").click();
  await expect(page.getByText("No logger matches")).toBeVisible();
  expect((await attributesOf(dimmer, "loggers/shop.cart")).group).toBe("shop-front");
});

test("a logger made by hand gets a rule, keeps the draft through another's change, and is deleted", async ({
  page,
  dimmer,
}) => {
  await openLive(page, "/loggers");
  await button(page, "New logger").click();
  await page.getByLabel("Name").fill("Billing/Invoices");
  await button(page, "Create logger").click();
  const sheet = dialogOf(page, "billing.invoices");
  await expect(sheet).toContainText("INFO in production");
  await expectAccessible(page);

  await sheet.getByRole("tab", { name: "Rules" }).click();
  await button(sheet, "Add rule").click();
  await button(sheet, "Review and save").click();
  await expect(sheet.getByRole("alert").first()).toBeVisible();
  await sheet.getByLabel("Attribute").fill("account.key");
  await sheet.getByLabel("Values").fill("acme");
  await page.keyboard.press("Enter");
  await expect(sheet.getByRole("alert")).toHaveCount(0);

  const theirs = { level: "ERROR", conditions: [{ attribute: "user.plan", operator: "eq", value: "free" }] };
  await dimmer.api.replace("loggers/billing.invoices", "logger", {
    environments: { production: { rules: [theirs] } },
  });
  await expect(sheet.getByRole("alert")).toContainText(/Someone else.*user\.plan/);
  await expectAccessible(page);
  await button(sheet, "Keep my draft").click();
  await button(sheet, "Review and save").click();
  await button(dialogOf(page, "Save these changes?"), "Save").click();
  await expect(button(sheet, "Add rule")).toBeVisible();
  await expect(button(sheet, "Review and save")).toBeHidden();
  expect((await attributesOf(dimmer, "loggers/billing.invoices")).environments.production.rules).toEqual([
    { level: "DEBUG", conditions: [{ attribute: "account.key", operator: "in", value: ["acme"] }] },
  ]);

  await sheet.getByRole("tab", { name: "History" }).click();
  await expect(sheet.getByRole("tabpanel", { name: "History" })).toContainText("acme");
  await button(sheet, "Delete").click();
  await button(dialogOf(page, "Delete billing.invoices?"), "Delete").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(sheet).toBeHidden();
  expect((await dimmer.api.get("loggers/billing.invoices")).status).toBe(404);
});

test("groups nest, take members and levels, cannot form a cycle, and are renamed, moved and deleted", async ({
  page,
  dimmer,
}) => {
  await report(dimmer, "mailer", { "queue.out": "INFO" });
  await dimmer.api.create("log_groups", "log_group", { key: "messaging" });
  const menu = async (key: string, item: string) => {
    await button(page, `More for ${key}`).click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  await openLive(page, "/groups");
  await menu("messaging", "New subgroup");
  await page.getByLabel("Name").fill("Queues");
  await button(page, "Create group").click();

  await button(page, "Queues").click();
  await page.getByLabel("Loggers to add").fill("queue.out");
  await page.keyboard.press("Enter");
  await button(page, "Add").click();
  await button(page, "Move").click();
  await expect(page.getByRole("list", { name: "Members" })).toContainText("queue.out");
  await expectAccessible(page);
  await button(dialogOf(page, "Queues"), "Close").click();

  await pickLevel(page, "production level of messaging:", "WARN");
  await expect(page.getByRole("list", { name: "1 logger will move" })).toContainText("queue.outINFOWARN");
  await button(page, "Save").click();
  await expect(button(page, "production level of messaging: WARN")).toBeVisible();
  await expectPageAccessible(page, "/groups");

  await menu("messaging", "Rename or move");
  await expect(page.getByLabel("Inside", { exact: true })).not.toContainText(/messaging|Queues/);
  await button(page, "Cancel").click();
  await menu("queues", "Rename or move");
  await page.getByLabel("Name", { exact: true }).fill("Job queues");
  await dialogOf(page, /Rename or move/)
    .getByLabel("Inside")
    .selectOption("");
  await expect(page.getByRole("list", { name: "1 logger will move" })).toContainText("queue.outWARNINFO");
  await button(page, "Save").click();
  await expect(rowOf(page, "Job queues")).toContainText("1 member");
  expect((await attributesOf(dimmer, "log_groups/queues")).parent_id).toBeNull();

  await page.setViewportSize(PHONE);
  await expectNoSidewaysScroll(page);
  await menu("queues", "Delete");
  await expect(dialogOf(page, /Delete the group/)).toContainText("1 member will be in no group.");
  await button(page, "Delete group").click();
  await expect(page.getByText("Deleted the group queues")).toBeVisible();
  expect((await attributesOf(dimmer, "loggers/queue.out")).group).toBeNull();
});

test("with 10,000 loggers only the rows in view are drawn, and search finds any", async ({
  page,
  dimmer,
}) => {
  const names = Array.from({ length: 10_000 }, (_, i) => `zone.part${i % 100}.unit${i}`);
  await report(dimmer, "monolith", Object.fromEntries(names.map((name) => [name, "INFO"])));
  await openLive(page, "/loggers");
  const rows = page.getByRole("list", { name: "Loggers" }).getByRole("listitem");
  // Rows are measured as they are drawn, so the end moves until it has been reached.
  await expect(async () => {
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await expect(rowOf(page, "zone.part99.unit9999")).toBeVisible({ timeout: 1_000 });
  }).toPass({ timeout: 30_000 });
  expect(await rows.count()).toBeLessThan(60);
  await page.getByLabel("Search loggers").fill("unit4242");
  await expect(rows).toHaveText([/zone\.part42\.unit4242/]);
});
