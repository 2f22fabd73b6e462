import { apiClient } from "@/test/support/api-client";
import { createFlag, editRule, evaluator, openTab, rule, save, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm, field } from "./support/steps";

test("a segment and a holdout are created in place and selected, and the draft stays", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "in-place");
  await page.goto("/flags/in-place");
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  await button(page, "Add rule").click();
  await field(page, "Operator").selectOption("in_cohort");

  const dialog = page.getByRole("dialog");
  await button(page, "New segment").click();
  await field(dialog, "Name").fill("Paying");
  await button(dialog, "Create segment").click();
  await expect(field(dialog, "Attribute")).toHaveAttribute("aria-invalid", "true");
  await expectAccessible(page);
  await field(dialog, "Attribute").fill("user.plan");
  await field(dialog, "Values").fill("pro");
  await field(dialog, "Values").press("Enter");
  await confirm(page, "Create segment");
  await expect(field(page, "Segment")).toHaveValue("paying");

  await button(page, "New holdout").click();
  await field(dialog, "Name").fill("Spring");
  await confirm(page, "Create holdout");
  await expect(field(page, "Holdout")).toHaveValue("spring");
  await save(page);

  expect((await storedFlag(dimmer, "in-place")).environments.production.holdoutId).toBe("spring");
  await dimmer.api.replace("holdouts/spring", "holdout", { percentage: 0 });
  const evaluate = await evaluator(dimmer);
  expect((await evaluate("in-place", { user: { key: "u1", plan: "pro" } })).value).toBe(true);
  expect((await evaluate("in-place", { user: { key: "u1", plan: "free" } })).value).toBe(false);
});

test("a new rule goes above one that takes everyone, operators suit the attribute, and the focus follows", async ({
  page,
  dimmer,
}) => {
  const contexts = [{ user: { key: "u1", client: "2.4.0" } }];
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", { contexts });
  await createFlag(dimmer, "order", {
    flag_type: "multivariate",
    variants: ["a", "b"].map((key) => ({ key, value: key })),
    default_variant_key: "a",
  });
  await page.goto("/flags/order");
  await expect(page.getByRole("heading", { name: /rules$/i })).toHaveText(["Before the rules", "Rules"]);
  await button(page, "Add split").click();
  await button(page, "Add rule").click();
  await expect(field(rule(page, 1), "Attribute")).toBeFocused();

  const leading = field(page, "Operator").locator("optgroup").first();
  await expect(field(page, "Operator").locator("option")).toHaveCount(12);
  await page.keyboard.type("user.client");
  await expect(leading).toHaveAttribute("label", "Versions");
  await field(page, "Attribute").fill("user.createdAt");
  await expect(leading).toHaveAttribute("label", "Dates");
  await field(page, "Attribute").blur();

  await button(rule(page, 1), "Add condition").click();
  await expect(field(field(page, "Condition 2"), "Attribute")).toBeFocused();
  await button(page, "Remove condition 2").click();
  await expect(field(page, "Condition 1")).toBeFocused();

  const choose = async (action: string) => {
    await button(page, "Actions for rule 1").click();
    await page.getByRole("menuitem", { name: action }).click();
    await expect(page.getByRole("menu")).toBeHidden();
  };
  await choose("Duplicate");
  await expect(field(rule(page, 2), "Attribute")).toBeFocused();
  for (const next of [rule(page, 1), rule(page, 1), button(page, "Add rule")]) {
    await choose("Remove");
    await expect(next).toBeFocused();
  }

  await openTab(page, "Variants");
  await button(page, "Add variant").click();
  await expect(field(field(page, "Variant 3"), "Variant key")).toBeFocused();
  await button(page, "Remove variant variant-3").click();
  await expect(field(page, "Variant 2")).toBeFocused();
});

test("the focus stays in a list of values when it becomes too short for Find", async ({ page, dimmer }) => {
  const conditions = [{ attribute: "user.key", operator: "in", value: [..."abcdefghijklm"] }];
  await createFlag(dimmer, "ids", {
    environments: { production: { rules: [{ conditions, variantKey: "on" }] } },
  });
  await page.goto("/flags/ids");
  await button(await editRule(page, 1), "Find").click();
  await button(page.getByRole("dialog"), "Remove c").click();
  await expect(field(page, "Values")).toBeFocused();
});

test("production is not drawn in the old default red, and a red that someone chooses stays", async ({
  page,
  dimmer,
}) => {
  const stored = async () => (await dimmer.api.get("environments/production")).body.data.attributes.color;
  expect(await stored()).toBe("#0d9488");
  await dimmer.api.replace("environments/production", "environment", {
    name: "Production",
    color: "#e11d48",
  });
  await page.goto("/environments/production");
  await expect(page.getByRole("banner")).toHaveCSS("border-top-color", "rgb(13, 148, 136)");
  expect(await stored()).toBe("#e11d48");

  await page.getByRole("radio", { name: "Red" }).click();
  await button(page, "Review and save").click();
  await confirm(page, "Save");
  await expect(page.getByRole("banner")).toHaveCSS("border-top-color", "rgb(220, 38, 38)");
});
