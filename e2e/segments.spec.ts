import type { Page } from "@playwright/test";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { confirm, openLive } from "./support/steps";

async function save(page: Page, expected: string) {
  await page.getByRole("button", { name: "Review and save" }).click();
  await expect(page.getByRole("dialog")).toContainText(expected);
  await confirm(page, "Save");
}

test("a segment is created, takes 100,000 ids, and cannot be deleted while a flag uses it", async ({
  page,
  dimmer,
}) => {
  await openLive(page, "/segments");
  await page.getByRole("button", { name: "New segment" }).click();
  await page.getByLabel("Name").fill("Beta testers");
  await expect(page.getByLabel("Key")).toHaveValue("beta-testers");
  await page.getByRole("button", { name: "Create segment" }).click();

  await page.getByRole("button", { name: "Add condition" }).click();
  await page.getByRole("button", { name: "Review and save" }).click();
  await expect(page.getByText("To fix first")).toBeVisible();
  await page.getByLabel("Attribute").fill("user.key");
  await page.getByRole("button", { name: "Paste or upload a list" }).click();
  const ids = Array.from({ length: 100_000 }, (_, i) => String(i).padStart(6, "0"));
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "ids.csv", mimeType: "text/csv", buffer: Buffer.from(ids.join("\r\n")) });
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /100,000/ })
    .click();
  await save(page, "99,995 more");
  const { conditions } = (await dimmer.api.get("segments/beta-testers")).body.data.attributes;
  expect(conditions[0].value.join()).toBe(ids.join());

  const rules = [{ variantKey: "on", conditions: [{ operator: "in_cohort", value: "beta-testers" }] }];
  await dimmer.api.create("feature-flags", "feature_flag", {
    key: "preview",
    flag_type: "boolean",
    environments: { staging: { rules } },
  });
  await expect(page.getByRole("list", { name: "Used by" })).toHaveText(/preview.*Staging/);
  await expectPageAccessible(page, "/segments/[key]");
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await expect(page.getByRole("button", { name: "Delete segment" })).toBeDisabled();
  await dimmer.api.delete("feature-flags/preview");
  await page.getByRole("button", { name: "Delete segment" }).click();
  await expect(page).toHaveURL("/segments?env=production");
  expect((await dimmer.api.get("segments/beta-testers")).status).toBe(404);
});

test("a holdout's draft outlives a taken key, leaving, a failed save and someone else's change", async ({
  page,
  dimmer,
}) => {
  await dimmer.api.create("holdouts", "holdout", { key: "taken", percentage: 1 });
  await openLive(page, "/holdouts");
  await page.getByRole("button", { name: "New holdout" }).click();
  await page.getByLabel("Name").fill("Taken");
  await page.getByRole("button", { name: "Create holdout" }).click();
  await expect(page.getByLabel("Key")).toHaveAccessibleDescription(/already exists/);
  await expectAccessible(page);
  await page.getByLabel("Key").fill("q3");
  await page.getByRole("button", { name: "Create holdout" }).click();
  await expect(page).toHaveURL("/holdouts/q3?env=production");

  await page.getByLabel("Percentage").fill("12.5");
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Segments" }).click();
  await expect(page.getByText("Your changes are not saved")).toBeVisible();
  await page.goBack();

  await page.getByRole("button", { name: "Review and save" }).click();
  await page.getByLabel("Comment").fill("Bigger sample");
  await page.route("**/api/dashboard/actions/*", (route) => route.abort(), { times: 1 });
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("did not answer");

  await dimmer.api.replace("holdouts/q3", "holdout", { name: "Third quarter", percentage: 5 });
  await expect(page.getByRole("alert").filter({ hasText: "Someone else" })).toContainText("Third quarter");
  await expectPageAccessible(page, "/holdouts/[key]");
  await page.getByRole("button", { name: "Keep my draft" }).click();
  await save(page, "from 5% to 12.5%");
  expect((await dimmer.api.get("holdouts/q3")).body.data.attributes).toMatchObject({
    name: "Third quarter",
    percentage: 12.5,
  });
  await page.getByRole("tab", { name: "History" }).click();
  await expect(page.getByRole("list", { name: "History" })).toContainText("Bigger sample");
});

test("an environment is created, moved, deleted with its settings, and protected", async ({
  page,
  dimmer,
}) => {
  await openLive(page, "/environments");
  await page.getByRole("button", { name: "New environment" }).click();
  await page.getByLabel("Name").fill("QA");
  await page.getByRole("radio", { name: "Teal" }).click();
  await page.getByRole("button", { name: "Create environment" }).click();
  await page.getByRole("main").getByRole("link", { name: "Environments" }).click();
  await page.getByRole("button", { name: "Move qa up" }).click();
  await expect(page.getByRole("table").getByRole("link")).toHaveText([
    "Development",
    "Staging",
    "QA",
    "Production",
  ]);
  await expectPageAccessible(page, "/environments");

  await dimmer.api.create("feature-flags", "feature_flag", {
    key: "in-qa",
    flag_type: "boolean",
    environments: { qa: { enabled: true } },
  });
  await page.getByRole("link", { name: "QA" }).click();
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await expect(page.getByRole("dialog")).toContainText("in-qa");
  await page.getByRole("button", { name: "Delete environment" }).click();
  await expect(page.getByRole("table").getByRole("link")).toHaveText([
    "Development",
    "Staging",
    "Production",
  ]);

  await page.getByRole("link", { name: "Development" }).click();
  await expect(page.getByRole("button", { name: "Environment: Development" })).toBeVisible();
  await page.getByRole("switch", { name: "Protect this environment" }).click();
  await page.goBack();
  await page.getByRole("link", { name: "Development" }).click();
  await expect(page.getByText("Your draft was restored")).toBeVisible();
  await expectAccessible(page);
  await save(page, "Changes now need approval");
  expect((await dimmer.api.get("environments/development")).body.data.attributes.protected).toBe(true);
});
