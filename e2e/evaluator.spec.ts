import type { Page } from "@playwright/test";
import { evaluatorLink } from "@/components/links/evaluator";
import { apiClient } from "@/test/support/api-client";
import type { ServerProcess } from "@/test/support/process";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { openLive } from "./support/steps";

const PRO = { user: { key: "u-pro", plan: "pro" } };
const isPro = { attribute: "user.plan", operator: "eq", value: "pro" };

const flagOf = (key: string, ...rules: object[]) => ({
  key,
  flag_type: "boolean",
  environments: { production: { enabled: true, rules } },
});
const createFlag = ({ api }: ServerProcess, ...flag: Parameters<typeof flagOf>) =>
  api.create("feature-flags", "feature_flag", flagOf(...flag));
const cell = (page: Page, key: string, name: string) =>
  page.getByRole("button", { name: `${key} for ${name}:` });
const context = (page: Page, number: number) => page.getByRole("group", { name: `Context ${number}` });

test("compares typed contexts in the browser, explains a cell, and is shared as a link", async ({
  page,
  dimmer,
}) => {
  await createFlag(
    dimmer,
    "typed",
    { conditions: [isPro], variantKey: "on" },
    { id: "none", priority: -1, rolloutPercentage: 0, variantKey: "on" },
  );
  await createFlag(dimmer, "same-for-all");
  await openLive(page, "/evaluator");
  await expect(cell(page, "typed", "user-1")).toContainText("off Default");

  const requests: string[] = [];
  page.on("request", (request) => requests.push(`${request.url()} ${request.postData()}`));
  await page.getByRole("button", { name: "Add context" }).click();
  await context(page, 2).getByRole("button", { name: "Add attribute" }).click();
  await context(page, 2).getByLabel("Attribute 2", { exact: true }).fill("user.p");
  await page.getByRole("option", { name: "user.plan" }).click();
  await context(page, 2).getByLabel("Value 2").pressSequentially("pro");
  await expect(cell(page, "typed", "user-2")).toContainText("on Rule 1");
  await expect(page).toHaveURL(/%22pro%22/);
  // Only the id is sent, to look up what was reported for it.
  const unexpected = /^(?!.*contexts\.byIds).*user-2|"pro"|evaluator\.snapshot|_rsc/;
  expect(requests.filter((request) => unexpected.test(request))).toEqual([]);

  await page.keyboard.press("Escape");
  await page.getByLabel("Only where they differ").check();
  await expect(cell(page, "same-for-all", "user-1")).toBeHidden();
  await expectPageAccessible(page, "/evaluator");

  await cell(page, "typed", "user-1").click();
  const steps = page.getByRole("list", { name: "Steps" });
  await expect(steps).toContainText(/user.plan is pro\s*actual: not set/);
  await expect(steps).toContainText(/buckets below 0\s*user-1 is in bucket \d+\.\d{3}/);
  await expect(steps.locator("[aria-current]")).toContainText("Default");
  await expectAccessible(page);

  await page.keyboard.press("Escape");
  await cell(page, "typed", "user-2").click();
  await expect(page).toHaveURL(/for=2/);
  const link = page.url();
  await page.goto("about:blank");
  await openLive(page, link);
  await expect(steps).toContainText('actual: "pro"');
  await expect(steps.locator("[aria-current]")).toContainText("Rule 1");
});

test("keeps JSON that cannot be read, follows others' changes, and simulates a split", async ({
  page,
  dimmer,
}) => {
  const variantWeights = [
    { variantKey: "on", weight: 25 },
    { variantKey: "off", weight: 75 },
  ];
  await createFlag(dimmer, "split", {
    conditions: [{ attribute: "id", operator: "eq", value: "42" }],
    variantWeights,
  });
  await openLive(page, "/evaluator?q=split");
  await page.getByRole("radio", { name: "JSON" }).click();
  const json = page.getByLabel("Context as JSON");
  await json.fill('{"id": 42, "distinctId": "d1"}');
  await expect(cell(page, "split", "d1")).toContainText("Rule 1");
  await json.fill('{"id": ');
  await expect(context(page, 1).getByRole("alert")).toContainText("This is not valid JSON");

  await cell(page, "split", "d1").click();
  await page.getByRole("button", { name: "Simulate 10,000 ids" }).click();
  const shares = page.getByRole("list", { name: "Simulated split" }).getByRole("listitem");
  await expect(shares).toHaveText([/^on.*2[45]\.\d\d%$/, /^off.*7[45]\.\d\d%$/]);
  await expectAccessible(page);

  await dimmer.api.act("feature-flags/split", "kill", { environment: "production" });
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("Kill switch: the safe value");
  await page.keyboard.press("Escape");
  await expect(json).toHaveValue('{"id": ');
});

test("picks reported and saved contexts", async ({ page, dimmer }) => {
  await createFlag(dimmer, "picked", { conditions: [isPro], variantKey: "on" });
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", {
    contexts: [PRO, { user: { key: "other" } }],
  });
  await openLive(page, "/evaluator?q=picked");
  await page.getByRole("button", { name: "Pick a context" }).click();
  await page.getByLabel("Search contexts").fill("u-pro");
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(1);
  await expectAccessible(page);
  await page.getByRole("dialog").getByRole("button", { name: "u-pro" }).click();
  await expect(cell(page, "picked", "u-pro")).toContainText("on Rule 1");

  await page.getByRole("button", { name: "Save this context" }).click();
  await page.getByLabel("Name").fill("Paying customer");
  await page.keyboard.press("Enter");
  await openLive(page, "/evaluator?q=pick");
  await page.getByRole("button", { name: "Pick a context" }).click();
  await page.getByRole("button", { name: /^Paying customer/ }).click();
  await expect(cell(page, "picked", "u-pro")).toContainText("on Rule 1");
});

test("explains a logger's chain, its code's level and a boost on a flag's variant", async ({
  page,
  dimmer,
}) => {
  const { api } = dimmer;
  await createFlag(dimmer, "boosted", { conditions: [isPro], variantKey: "on" });
  await api.create("log_groups", "log_group", { key: "databases", name: "databases", level: "WARN" });
  await api.replace("loggers/sql", "logger", { group: "databases" });
  const conditions = [{ attribute: "boosted", operator: "flag_variant", value: "on" }];
  const expires_at = new Date(Date.now() + 3_600_000).toISOString();
  await api.create("boosts", "boost", {
    group: "databases",
    environment: "production",
    level: "DEBUG",
    expires_at,
    conditions,
  });
  const loggers = [
    { id: "sql.engine", service: "checkout" },
    { id: "http", level: "ERROR", service: "checkout" },
  ];
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("loggers/bulk", { loggers });

  await openLive(page, evaluatorLink({ contexts: [PRO, { user: { key: "u-free" } }] }));
  await page.getByRole("radio", { name: "Loggers" }).click();
  await expect(cell(page, "http", "u-free")).toContainText("ERROR From the code");
  await expect(cell(page, "sql.engine", "u-free")).toContainText("WARN From group databases");
  await cell(page, "sql.engine", "u-pro").click();
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("DEBUG");
  await expect(page.getByRole("list", { name: "Chain" }).locator("[aria-current]")).toContainText(
    "Group databases",
  );
  await expect(page.getByRole("list", { name: "Boosts" }).locator("[aria-current]")).toContainText(
    'actual: "on"',
  );
  await expectAccessible(page);
});

test("says when a link is damaged", async ({ page }) => {
  await openLive(page, "/evaluator?at=yesterday#contexts=%5B%7B");
  await expect(page.getByRole("main").getByRole("alert")).toHaveText([
    /moment in this link cannot be read/,
    /may have been cut short/,
  ]);
});

test.describe("in a browser at UTC+2", () => {
  test.use({ timezoneId: "Africa/Johannesburg" });

  test("time travel shows what a context got at a past moment, and why", async ({ page, dimmer }) => {
    const created = await createFlag(dimmer, "past", { conditions: [isPro], variantKey: "on" });
    const moment = Math.ceil(Date.parse(created.attributes.created_at) / 1000) * 1000;
    await expect.poll(() => Date.now()).toBeGreaterThan(moment);
    await dimmer.api.replace("feature-flags/past", "feature_flag", flagOf("past"));
    await openLive(page, evaluatorLink({ contexts: [PRO] }));
    await page.getByLabel("Search flags").fill("past");
    await expect(cell(page, "past", "u-pro")).toContainText("off Default");

    async function travelTo(wallClock: string) {
      await page.getByRole("button", { name: "Time travel" }).click();
      await page.getByLabel("Moment (Africa/Johannesburg, UTC+02:00)").fill(wallClock.replace(/:00$/, ""));
      await page.getByRole("button", { name: "Go to this moment" }).click();
    }
    await travelTo(new Date(moment + 2 * 3_600_000).toISOString().slice(0, 19));
    await expect(cell(page, "past", "u-pro")).toContainText("on Rule 1");
    await expect(page.getByText("Evaluating as of")).toContainText("GMT+2");
    await expectAccessible(page);
    await cell(page, "past", "u-pro").click();
    await expect(page.getByRole("list", { name: "Steps" })).toContainText('actual: "pro"');
    await page.keyboard.press("Escape");

    await travelTo("2001-01-01T10:00:00");
    await expect(page.getByRole("main").getByRole("alert")).toContainText("did not exist yet");
    await page.getByRole("button", { name: "Back to now" }).click();
    await expect(cell(page, "past", "u-pro")).toContainText("off Default");
  });
});

test("keeps a long id's digits, and says what is odd about a context", async ({ page, dimmer }) => {
  const id = "1234567890123456789";
  const listed = { attribute: "user.id", operator: "in", value: [id] };
  const recent = { attribute: "user.created", operator: "after", value: "2020-01-01" };
  await createFlag(dimmer, "odd-listed", { conditions: [listed], variantKey: "on" });
  await createFlag(dimmer, "odd-recent", { conditions: [recent], variantKey: "on" });
  await createFlag(dimmer, "odd-rollout", { rolloutPercentage: 50, variantKey: "on" });
  await openLive(page, `/evaluator?q=odd-#contexts=[{"user":{"id":${id},"created":1704103200}}]`);

  await expect(cell(page, "odd-listed", "Context 1")).toContainText("on Rule 1");
  const warnings = page.getByRole("note", { name: "Warnings about the context" });
  await expect(warnings.getByRole("listitem")).toHaveText([/user.created looks like seconds/, /no id in/]);
  await expectAccessible(page);

  await cell(page, "odd-recent", "Context 1").click();
  const sheet = page.getByRole("dialog");
  await expect(sheet.getByRole("note")).toHaveText(/^user.created looks like seconds/);
  await expect(sheet.getByRole("img", { name: "Cannot be told from this value" })).toBeVisible();
});
