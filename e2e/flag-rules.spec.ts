import { apiClient } from "@/test/support/api-client";
import { createFlag, editRule, evaluator, paste, rule, save, saveBar, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, field, openLive } from "./support/steps";

const live = (rules: object[] = []) => ({ environments: { production: { enabled: true, rules } } });

test("every kind of value can be entered, and then matches", async ({ page, dimmer }) => {
  await createFlag(dimmer, "operators", live());
  await createFlag(dimmer, "parent", {
    environments: { production: { enabled: true, defaultVariantKey: "on" } },
  });
  const conditions = [{ attribute: "plan", operator: "eq", value: "pro" }];
  await dimmer.api.create("segments", "segment", { key: "paying", name: "Paying customers", conditions });
  await openLive(page, "/flags/operators");
  await button(page, "Add rule").click();
  const row = page.getByRole("group", { name: /^Condition \d+$/ }).last();

  await field(row, "Attribute").fill("letter");
  await paste(field(row, "Values"), "a, b");
  const typed = [
    ["id", "eq", "42"],
    ["version", "semver_gte", "1.9.0"],
    ["seats", "gt", "2.5"],
    ["email", "!ends_with", "@example.org"],
    ["ip", "in_cidr", "10.0.0.0/8"],
    ["name", "regex", "^AB+$"],
  ] as const;
  for (const [attribute, operator, value] of typed) {
    await button(page, "Add condition").click();
    await field(row, "Attribute").fill(attribute);
    // Nothing suggests that a name is compared as text, so that group is folded.
    if (operator === "regex") await field(row, "Operator").selectOption("Compare as text…");
    await field(row, "Operator").selectOption(operator);
    await row.getByLabel(/^Values?$/).fill(value);
    await row.getByLabel(/^Values?$/).blur();
  }
  await button(row, "Ignore case").click();
  await expect(page.getByText("Also matches when email is missing.")).toBeVisible();

  await button(page, "Add condition").click();
  await field(row, "Attribute").fill("$now");
  await row.getByLabel(/^Time/).fill("2020-01-01T10:00");
  await button(page, "In a segment").click();
  await field(row, "Segment").click();
  await page.getByRole("option", { name: "Paying customers" }).click();
  await button(page, "Gets a variant").click();
  await field(row, "Flag").fill("parent");
  await field(row, "Variants").click();
  await page.getByRole("listbox").getByRole("option", { name: "on", exact: true }).click();
  await button(page, "Advanced").click();
  await page.getByLabel("JSON Logic").fill('{"var": "beta"}');
  await expectAccessible(page);
  await save(page, "If letter is one of a, b and id is 42");

  const evaluate = await evaluator(dimmer);
  const context = {
    letter: "b",
    id: 42,
    version: "1.10.0",
    seats: 3,
    ip: "10.1.2.3",
    name: "abb",
    plan: "pro",
    beta: true,
  };
  expect((await evaluate("operators", context)).value).toBe(true);
  for (const wrong of [{ letter: "c" }, { email: "a@example.org" }, { plan: "free" }, { beta: false }])
    expect((await evaluate("operators", { ...context, ...wrong })).value).toBe(false);
});

test("an unfinished or wrong rule is never saved", async ({ page, dimmer }) => {
  await createFlag(dimmer, "wrong");
  await openLive(page, "/flags/wrong");
  await button(page, "Add rule").click();
  await button(page, "Review and save").click();
  await expect(field(page, "Attribute")).toBeFocused();
  await field(page, "Attribute").fill("version");
  await field(page, "Operator").selectOption("semver_gte");
  await field(page, "Value").fill("one.two");
  await expect(field(page, "Value")).toHaveAccessibleDescription(/Enter a version/);

  await field(page, "Operator").selectOption("in_cohort");
  await field(page, "Segment").fill("nowhere");
  await button(page, "Advanced").click();
  await page.getByLabel("JSON Logic").fill("{oops");
  await button(page, "Review and save").click();
  await expect(page.getByLabel("JSON Logic")).toBeFocused();
  await page.getByLabel("JSON Logic").clear();
  await button(page, "Review and save").click();
  await button(page, "Save").click();
  await expect(field(page, "Segment")).toHaveAccessibleDescription(/no segment "nowhere"/);
  await expect(saveBar(page)).toBeVisible();
  expect((await storedFlag(dimmer, "wrong")).environments.production.rules).toEqual([]);
});

test("rules move by keyboard and by drag, keep their ids, and warn when unreachable", async ({
  page,
  dimmer,
}) => {
  const staff = {
    id: "staff",
    priority: 1,
    variantKey: "on",
    conditions: [{ attribute: "staff", operator: "is_set" }],
  };
  await createFlag(dimmer, "order", live([staff, { id: "all", priority: 2, variantKey: "off" }]));
  await openLive(page, "/flags/order");
  await expect(rule(page, 2)).toContainText("unreachable: rule 1");

  await button(page, /^Move rule 1/).press("ArrowDown");
  await expect(rule(page, 1)).toContainText("staff");
  await page.keyboard.press("ArrowUp");
  await expect(saveBar(page)).toBeHidden();

  await button(page, /^Move rule 2/).hover();
  const target = (await button(page, /^Move rule 1/).boundingBox())!;
  await page.mouse.down();
  await page.mouse.move(target.x + 10, target.y, { steps: 10 });
  await page.mouse.up();
  await expect(rule(page, 1)).toContainText("staff");
  await expect(page.getByText("unreachable")).toBeHidden();
  await save(page, "Moved a rule up to position 1");
  const { rules } = (await storedFlag(dimmer, "order")).environments.production;
  expect(rules).toMatchObject([
    { id: "staff", priority: 20 },
    { id: "all", priority: 10 },
  ]);
});

test("sticky-by, reshuffle, a dependency and a holdout", async ({ page, dimmer }) => {
  await createFlag(dimmer, "base");
  await dimmer.api.create("holdouts", "holdout", { key: "q1", name: "First quarter", percentage: 5 });
  await createFlag(dimmer, "gated", live([{ id: "ramp", variantKey: "on", rolloutPercentage: 10 }]));
  await openLive(page, "/flags/gated");
  await editRule(page, 1);
  await button(page, "Advanced").click();
  await field(page, "Sticky by").fill("account.key");
  await button(page, "Reshuffle").click();
  await field(page, "Depends on").click();
  await page.getByRole("option", { name: "base" }).click();
  await field(page, "Holdout").selectOption({ label: "First quarter (5%)" });
  await save(page, "reshuffled who gets what");
  expect((await storedFlag(dimmer, "gated")).environments.production).toMatchObject({
    dependsOn: "base",
    holdoutId: "q1",
    rules: [{ id: "ramp", stickyBy: "account.key", rolloutSeed: expect.stringMatching(/\w+/) }],
  });

  await openLive(page, "/flags/base");
  await field(page, "Depends on").fill("gated");
  await button(page, "Review and save").click();
  await button(page, "Save").click();
  await expect(field(page, "Depends on")).toHaveAccessibleDescription(/cycle/);
});

test("a list of 100,000 ids is uploaded as Excel saves it", async ({ page, dimmer }) => {
  await createFlag(dimmer, "listed", live());
  await openLive(page, "/flags/listed");
  await button(page, "Add rule").click();
  await field(page, "Attribute").fill("user.key");
  await paste(field(page, "Values"), "id\n1.23E+15\n");
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("alert")).toContainText("a spreadsheet has rounded");

  const uuid = (n: number) => `6f1c2a9e-0000-4000-8000-${String(n).padStart(12, "0")}`;
  const ids = ["007", "12345678901234567891", ...Array.from({ length: 99_998 }, (_, i) => uuid(i)), "007"];
  const buffer = Buffer.from(`\ufeffplan;id\r\n${ids.map((id) => `pro;${id}`).join("\r\n")}\r\n`);
  await field(dialog, "List file").setInputFiles({ name: "export.csv", mimeType: "text/csv", buffer });
  await expect(button(dialog, "Add values")).toBeDisabled();
  await field(dialog, "Column").selectOption("1");
  await expect(dialog).toContainText("100,000 values, after dropping 1 duplicate");
  await expectAccessible(page);
  await button(dialog, "Add 100,000 values").click();
  await save(page, "007, 12345678901234567891, ", "and 99,995 more");

  await button(page, "Find").click();
  await page.getByRole("searchbox", { name: "Find a value" }).fill(uuid(5000));
  await button(page, `Remove ${uuid(5000)}`).click();
  await page.keyboard.press("Escape");
  await save(page, `removed 1 value from “user.key is one of”: ${uuid(5000)}`);
  const evaluate = await evaluator(dimmer);
  const gets = async (key: string) => (await evaluate("listed", { user: { key } })).value;
  expect(await Promise.all(["007", "7", "12345678901234567891", uuid(99_997), uuid(5000)].map(gets))).toEqual(
    [true, false, true, true, false],
  );
});

test("attributes and values are suggested from what services reported", async ({ page, dimmer }) => {
  await createFlag(dimmer, "suggested");
  const contexts = ["pro", "team"].map((plan) => ({ user: { key: plan, plan } }));
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", { contexts });
  await openLive(page, "/flags/suggested");
  await button(page, "Add rule").click();
  await field(rule(page, 1), "Attribute").fill("pla");
  await page.getByRole("option", { name: /^user\.plan/ }).click();
  await field(page, "Values").click();
  await page.getByRole("option", { name: "team", exact: true }).click();
  await save(page, "If user.plan is one of team: serve on");
});
