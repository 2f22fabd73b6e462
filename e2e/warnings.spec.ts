import type { Locator, Page } from "@playwright/test";
import { apiClient } from "@/test/support/api-client";
import { createFlag, rule, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm, field } from "./support/steps";

const PEOPLE = Array.from({ length: 30 }, (_, n) => ({
  user: { key: `u${n}`, name: `Person ${n}`, plan: n % 2 ? "free" : "pro" },
}));
const is = (attribute: string, value: string) => [{ attribute, operator: "eq", value }];
const live = (...rules: object[]) => ({ environments: { production: { enabled: true, rules } } });
const warnings = (within: Page | Locator) => within.getByRole("note", { name: "Warnings", exact: true });

async function typeCondition(within: Locator, attribute: string, value: string) {
  await field(within, "Attribute").fill(attribute);
  await field(within, "Attribute").press("Tab");
  await within.getByLabel("Values").fill(value);
  await within.getByLabel("Values").press("Enter");
}

test.beforeEach(async ({ dimmer }) => {
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", { contexts: PEOPLE });
});

test("the editor and the review warn of a wrong rule, and still save it", async ({ page, dimmer }) => {
  const variantWeights = ["on", "off"].map((variantKey) => ({ variantKey, weight: 50 }));
  await createFlag(dimmer, "wrong", { environments: { production: { rules: [{ variantWeights }] } } });
  await page.goto("/flags/wrong");
  await button(page, "Add rule").click();
  const added = page.getByRole("listitem", { name: /^Rule \d$/ }).filter({ has: field(page, "Attribute") });
  await typeCondition(added, "plan", "gold");
  await expect(warnings(added)).toContainText("Did you mean user.plan?");
  await expect(warnings(page).last()).toContainText("The flag is off");
  await expectAccessible(page);
  await button(added, "Use user.plan").click();
  await expect(field(added, "Attribute")).toHaveValue("user.plan");
  await expect(warnings(added)).toContainText("matches none of the 30 recently seen contexts");

  await button(page, "Review and save").click();
  await expect(warnings(page.getByRole("dialog"))).toContainText(/flag is off.*matches none/);
  await confirm(page, "Save");
  expect((await storedFlag(dimmer, "wrong")).environments.production.rules).toHaveLength(2);
});

test("a rule under a split for everyone is marked, and an approver is told", async ({ page, dimmer }) => {
  const variantWeights = ["on", "off"].map((variantKey) => ({ variantKey, weight: 50 }));
  const rules = [
    { priority: 1, variantWeights },
    { conditions: is("user.plan", "pro"), variantKey: "on" },
  ];
  await createFlag(dimmer, "hidden", live(...rules));
  await page.goto("/flags/hidden");
  await expect(warnings(rule(page, 2))).toContainText("Rule 1 already splits everyone");

  await dimmer.api.replace("environments/staging", "environment", { name: "Staging", protected: true });
  const environments = {
    ...(await storedFlag(dimmer, "hidden")).environments,
    staging: { enabled: true, rules },
  };
  await dimmer.api.replace("feature-flags/hidden", "feature_flag", { flag_type: "boolean", environments });
  await page.goto(`/approvals/${(await dimmer.api.get("change-requests")).body.data[0].id}`);
  await expect(warnings(page)).toContainText("Flag hidden in staging, rule 2: Rule 1 already splits");
  await dimmer.api.replace("environments/staging", "environment", { name: "Staging", protected: false });
});

test("a segment, a level rule, a boost and an import name the attribute that was meant", async ({
  page,
  dimmer,
}) => {
  const conditions = is("plan", "pro");
  const meant = "Did you mean user.plan?";
  await dimmer.api.create("segments", "segment", { key: "payers", conditions });
  await page.goto("/segments/payers");
  await expect(warnings(page)).toContainText(meant);

  const environments = { production: { rules: [{ level: "DEBUG", conditions }] } };
  await dimmer.api.replace("loggers/app", "logger", { environments });
  await page.goto("/loggers?open=app");
  await page.getByRole("tab", { name: "Rules" }).click();
  await expect(warnings(page)).toContainText(meant);

  await page.goto("/loggers");
  await button(page, "Boost app").click();
  const dialog = page.getByRole("dialog");
  await button(dialog, /^Only one service/).click();
  await button(dialog, "Add condition").click();
  await typeCondition(dialog, "plan", "pro");
  await expect(warnings(dialog)).toContainText(meant);
  await expect(button(dialog, "Use user.plan")).toBeInViewport({ ratio: 1 });
  await confirm(page, /^Boost for/);

  await page.goto("/transfer");
  await page
    .getByRole("main")
    .locator("textarea")
    .fill(JSON.stringify({ dimmer: 1, segments: [{ key: "new", conditions }] }));
  await button(page, "Preview changes").click();
  await expect(warnings(page)).toContainText(
    `Segment new: No service has recently reported "plan". ${meant}`,
  );
});

test("an id stands for the context that was reported, and the palette finds it", async ({ page, dimmer }) => {
  await createFlag(dimmer, "paid", live({ conditions: is("user.plan", "pro"), variantKey: "on" }));
  await createFlag(
    dimmer,
    "staff",
    live({ conditions: is("user.email", "a@example.com"), variantKey: "on" }),
  );
  const context = page.getByRole("group", { name: "Context 1" });
  const result = (id: string) => page.getByRole("button", { name: `paid for ${id}:` });
  async function pick(text: string, name: RegExp) {
    await button(page, /^Search/).click();
    await page.getByRole("dialog").getByRole("combobox").fill(text);
    await page.getByRole("option", { name }).click();
  }

  await page.goto("/flags/paid");
  await field(page, "Value 1").fill("u8");
  await expect(page.getByRole("list", { name: "Steps" })).toContainText('actual: "pro"');

  await pick("u2", /^u2 · Person 2/);
  await expect(result("u2")).toContainText("on Rule 1");
  await expect(context).toContainText(/Using the context that a service reported (just now|.* ago)/);
  await expect(context).toContainText(/Rules also read .*user\.email.* Private attributes/);
  await expectAccessible(page);
  await button(context, "Use only the id").click();
  await expect(result("u2")).toContainText("off Default");
  await button(context, "Fill in the rest").click();
  await expect(result("u2")).toContainText("on Rule 1");

  await pick("person 14", /^u14/);
  await expect(result("u14")).toContainText("on Rule 1");
  await field(context, "Value 1").fill("u99");
  await expect(context).toContainText("No service has reported u99 in production in the last 7 days");
  await expect(result("u99")).toContainText("off Default");
});

test("a flag that is on for some ids does not look off", async ({ page, dimmer }) => {
  const value = Array.from({ length: 301 }, (_, n) => `customer-${n}`);
  await createFlag(
    dimmer,
    "few",
    live({ conditions: [{ attribute: "user.key", operator: "in", value }], variantKey: "on" }),
  );
  for (const path of ["/flags?q=few", "/flags/few"]) {
    await page.goto(path);
    await expect(page.getByText("on for 301 ids, off for the rest").filter({ visible: true })).toBeVisible();
    await expect(page.locator("[data-targeted=on]")).toBeVisible();
  }
});
