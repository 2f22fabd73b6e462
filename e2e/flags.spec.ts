import { apiClient } from "@/test/support/api-client";
import { createFlag, editRule, evaluator, openTab, rule, save, saveBar, storedFlag } from "./flags/steps";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, signInAsAdmin, test } from "./support/fixtures";
import { acceptInvitation, button, confirm, field, openLive } from "./support/steps";

const ramp = (rolloutPercentage: number) => ({
  rules: [{ id: "ramp", variantKey: "on", rolloutPercentage }],
});

test("a new flag is rolled out, killed and released", async ({ page, dimmer }) => {
  const evaluate = await evaluator(dimmer);
  await openLive(page, "/flags");
  await page.getByRole("link", { name: "New flag" }).click();
  await field(page, "Name").fill("New Checkout (EU)");
  await expect(field(page, "Key")).toHaveValue("new-checkout-eu");
  await page.getByLabel("Tags").fill("web, payments");
  await page.getByLabel("Owner").fill("checkout team");
  await expectPageAccessible(page, "/flags/new");
  await button(page, "Create flag").click();
  await expect(page.getByRole("heading", { name: "New Checkout (EU)" })).toBeVisible();

  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  await button(page, "Add rollout").click();
  await page.getByRole("slider", { name: "Rollout" }).press("Home");
  await page.getByRole("slider", { name: "Rollout" }).press("ArrowRight");
  await expect(field(page, "Rollout percentage")).toHaveValue("0.01");
  await field(page, "Rollout percentage").fill("25");
  expect((await evaluate("new-checkout-eu")).reason).toBe("disabled");
  await save(page, "Turned on in production", "Added rule 1 in production: Serve on to 25%");
  expect(await storedFlag(dimmer, "new-checkout-eu")).toMatchObject({
    tags: ["web", "payments"],
    owner: "checkout team",
    environments: {
      production: { enabled: true, rules: [{ rolloutPercentage: 25 }] },
      staging: { enabled: false },
    },
  });

  await button(page, "Kill switch").click();
  await page.getByLabel("Reason").fill("Payments fail");
  await confirm(page, "Kill flag");
  await openLive(page, "/flags/new-checkout-eu");
  await expect(page.getByRole("alert").filter({ hasText: "kill switch is on in Production" })).toContainText(
    "Payments fail",
  );
  expect((await evaluate("new-checkout-eu")).reason).toBe("kill_switch");
  await expectPageAccessible(page, "/flags/[key]");
  await button(page, "Release").click();
  await confirm(page, "Release");
  await expect(page.getByText("The kill switch is on")).toBeHidden();
  expect((await evaluate("new-checkout-eu")).reason).toBe("default");

  await openTab(page, "History");
  await expect(page.getByRole("tabpanel")).toContainText("Hit the kill switch in production");
  await openTab(page, "Code");
  await expect(page.getByRole("tabpanel")).toContainText('booleanFlag("new-checkout-eu", false)');
});

test("each type has its value editor", async ({ page, dimmer }) => {
  const cases = [
    ["String", "Hello, you", "Hello, you"],
    ["Number", "12.50", 12.5],
    ["Duration", "90", "PT90S"],
    ["String list", "de, 007", ["de", "007"]],
    ["JSON", '{"a": [1]}', { a: [1] }],
    ["Multivariate", "blue", "blue"],
  ] as const;
  for (const [index, [type, typed, value]] of cases.entries()) {
    await openLive(page, `/flags/new?key=typed-${index}`);
    await page.getByRole("radio", { name: type, exact: true }).click();
    await field(page, "Value").first().fill(typed);
    await field(page, "Name").click();
    await button(page, "Create flag").click();
    await expect(page.getByRole("heading", { name: `typed-${index}` })).toBeVisible();
    expect((await storedFlag(dimmer, `typed-${index}`)).variants[0].value).toEqual(value);
  }
});

test("a refused flag keeps its form, with the error at the field", async ({ page, dimmer }) => {
  await createFlag(dimmer, "new");
  await openLive(page, "/flags/new?key=new");
  await page.getByRole("radio", { name: "JSON" }).click();
  await field(page, "Value").fill("{oops");
  await button(page, "Create flag").click();
  await expect(field(page, "Value")).toHaveAccessibleDescription(/not valid JSON/);
  await field(page, "Value").fill("[1]");
  await button(page, "Create flag").click();
  await expect(field(page, "Key")).toHaveAccessibleDescription(/already exists/);
  await expect(field(page, "Value")).toHaveValue("[1]");

  await page.goto("/flags/new");
  await expect(page.getByRole("heading", { name: "new", exact: true })).toBeVisible();
});

test("variants are added, split evenly, and kept while in use", async ({ page, dimmer }) => {
  const variants = ["control", "blue"].map((key) => ({ key, value: key }));
  await createFlag(dimmer, "pricing", {
    flag_type: "multivariate",
    variants,
    default_variant_key: "control",
  });
  await openLive(page, "/flags/pricing");
  await button(page, "Add split").click();
  await openTab(page, "Variants");
  await button(page, "Add variant").click();
  await field(page, "Variant key").last().clear();
  await field(page, "Variant key").last().pressSequentially("blue-green");
  await button(page, "Remove variant blue").click();
  await expect(page.getByText("“blue” cannot be removed: it is used as rule 1 in production.")).toBeVisible();
  await expectAccessible(page);

  await openTab(page, "Targeting");
  await button(page, "Split evenly").click();
  await save(
    page,
    'Added the variant blue-green = "blue-green"',
    "control 33.33%, blue 33.33%, blue-green 33.33%",
  );

  await field(page, "Weight of blue").fill("0");
  await openTab(page, "Variants");
  await button(page, "Remove variant blue").click();
  await save(page, "Removed the variant blue", "control 50%, blue-green 50%");
});

test("a flag is edited, duplicated, archived, restored and deleted", async ({ page, dimmer }) => {
  await createFlag(dimmer, "life", { environments: { production: { enabled: true, ...ramp(5) } } });
  const choose = async (item: string) => {
    await button(page, "More actions").click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  await openLive(page, "/flags/life?tab=settings");
  await expect(field(page, "Key")).toBeDisabled();
  await field(page, "Name").fill("Life cycle ");
  await page.getByLabel("Visible to browsers").click();
  await save(page, "Made it visible to browsers");

  await choose("Duplicate");
  await button(page.getByRole("dialog"), "Duplicate").click();
  await expect(page.getByRole("heading", { name: "Life cycle copy" })).toBeVisible();
  expect((await storedFlag(dimmer, "life-cycle-copy")).environments.production).toMatchObject({
    enabled: false,
    ...ramp(5),
  });

  await choose("Archive");
  await button(page, "Archive flag").click();
  await expect(page.getByRole("switch", { name: "Enabled in Production" })).toBeDisabled();
  await button(page, "Restore").click();
  await confirm(page, "Restore");
  await expect(page.getByText("This flag is archived")).toBeHidden();

  await choose("Delete");
  await button(page, "Delete flag").click();
  await expect(page.getByRole("heading", { name: "Flags", exact: true })).toBeVisible();
  expect(await storedFlag(dimmer, "life-cycle-copy")).toBeUndefined();
});

test("environments are compared, and one is copied with a diff", async ({ page, dimmer }) => {
  await createFlag(dimmer, "promote", {
    environments: { staging: { enabled: true, ...ramp(50) }, production: ramp(5) },
  });
  await openLive(page, "/flags/promote?tab=compare");
  await expect(page.getByRole("row", { name: /^Rules/ })).toContainText(/Differs.*50%.*5%/);
  await expectAccessible(page);
  await button(page, "Copy from Staging").click();
  await expect(page.getByRole("dialog")).toContainText("raised the rollout from 5% to 50%");
  await confirm(page, "Copy to Production");
  expect((await storedFlag(dimmer, "promote")).environments.production).toMatchObject({
    enabled: false,
    ...ramp(50),
  });
});

test("of two people, the second sees the first's change and keeps their draft", async ({
  page,
  browser,
  dimmer,
}) => {
  await createFlag(dimmer, "shared", { environments: { production: ramp(10), staging: ramp(10) } });
  const other = await browser.newPage({ baseURL: dimmer.url });
  await signInAsAdmin(other.context(), dimmer);
  await openLive(page, "/flags/shared");
  await field(await editRule(page, 1), "Rollout percentage").fill("20");

  await openLive(other, "/flags/shared?env=staging");
  await field(await editRule(other, 1), "Rollout percentage").fill("99");
  await save(other);
  await save(page, "Rule 1 in production: raised the rollout from 10% to 20%");

  await field(page, "Rollout percentage").fill("30");
  await openLive(other, "/flags/shared?env=production");
  await other.getByRole("switch", { name: "Enabled in Production" }).click();
  await save(other);
  await other.close();
  await expect(saveBar(page)).toContainText(/Someone else saved.*Turned on in production/);
  await expect(field(page, "Rollout percentage")).toHaveValue("30");
  await expectAccessible(page);
  await button(page, "Keep my draft").click();
  await save(page, "from 20% to 30%");
  expect((await storedFlag(dimmer, "shared")).environments).toMatchObject({
    production: { enabled: true, ...ramp(30) },
    staging: ramp(99),
  });
});

test("without live updates, the server refuses the stale save", async ({ page, dimmer }) => {
  await createFlag(dimmer, "stale", { environments: { production: ramp(10) } });
  await page.route("**/api/dashboard/events", (route) => route.fulfill({ status: 503 }));
  await page.goto("/flags/stale");
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(/Offline|Reconnecting/);
  await field(await editRule(page, 1), "Rollout percentage").fill("20");
  await dimmer.api.replace("feature-flags/stale", "feature_flag", { environments: { production: ramp(70) } });
  await button(page, "Review and save").click();
  await button(page, "Save").click();
  await expect(saveBar(page)).toContainText("from 10% to 70%");
  await button(page, "Discard my draft").click();
  await expect(field(page, "Rollout percentage")).toHaveValue("70");
  await button(page, "Bring it back").click();
  await expect(field(page, "Rollout percentage")).toHaveValue("20");
});

test("a failed save keeps the draft and the comment, and so does leaving", async ({ page, dimmer }) => {
  await createFlag(dimmer, "fragile");
  await openLive(page, "/flags/fragile");
  await button(page, "Add rollout").click();
  await page.getByRole("main").getByRole("link", { name: "Flags" }).click();
  await expect(page.getByText("Your changes are not saved")).toBeVisible();
  await page.goBack();

  await page.route("**/api/dashboard/actions/*", (route) => route.abort(), { times: 1 });
  await button(page, "Review and save").click();
  await page.getByLabel("Comment").fill("First step");
  await button(page, "Save").click();
  await expect(page.getByRole("dialog")).toContainText("The server did not answer");
  await expect(page.getByLabel("Comment")).toHaveValue("First step");
  await expectAccessible(page);
  await confirm(page, "Save");
  await expect(saveBar(page)).toBeHidden();
  await expect(rule(page, 1)).toContainText("Serve on to 10%");
  expect((await storedFlag(dimmer, "fragile")).environments.production.rules).toHaveLength(1);
});

test("archiving a flag that is still read warns first", async ({ page, dimmer }) => {
  await createFlag(dimmer, "still-read");
  const counts = [{ flag: "still-read", variant: "off", count: 3 }];
  const report = {
    instance_id: "one",
    service: "checkout",
    sdk_version: "1.0.0",
    connection: "polling",
    counts,
  };
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("instances/report", report);
  await openLive(page, "/flags/still-read");
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: "Archive" }).click();
  await expect(page.getByRole("dialog")).toContainText("still read by 1 service");
});

test("logs are boosted only for those who get a variant", async ({ page, dimmer }) => {
  const rules = [{ variantKey: "on", conditions: [{ attribute: "beta", operator: "is_set" }] }];
  await createFlag(dimmer, "watched", { environments: { production: { enabled: true, rules } } });
  const service = apiClient(dimmer.url, await dimmer.sdkKey());
  await service.post("loggers/bulk", { loggers: [{ id: "app.payments" }] });
  await openLive(page, "/flags/watched");
  await button(page, "Boost logs").click();
  await page.getByRole("dialog").getByText("app.payments").click();
  await confirm(page, /^Boost for/);
  const levelFor = async (context: object) =>
    (await service.post("log-levels/evaluate", { loggers: ["app.payments"], context })).body.results[
      "app.payments"
    ].level;
  expect([await levelFor({ beta: true }), await levelFor({})]).toEqual(["DEBUG", "INFO"]);
});

test("a viewer can look, and is offered no change", async ({ page, dimmer }) => {
  const invited = await dimmer.api.create("users", "user", { email: "viewer@example.com", role: "viewer" });
  await createFlag(dimmer, "read-only", { environments: { production: ramp(10) } });
  await page.context().clearCookies();
  await acceptInvitation(page, invited.attributes.link);
  await openLive(page, "/flags?q=read-only");
  await expect(page.getByRole("switch", { name: "read-only in Production" })).toBeDisabled();
  await page.getByRole("link", { name: "read-only" }).click();
  await button(rule(page, 1), /Details$/).click();
  await expect(field(page, "Rollout percentage")).toBeDisabled();
  await expect(button(page, /^(Kill|Add rule|Add condition|Boost|More actions|Move rule)/)).toHaveCount(0);
  await expectAccessible(page);
});
