import type { Page } from "@playwright/test";
import type { ServerProcess } from "@/test/support/process";
import { createFlag, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm } from "./support/steps";

const protect = (dimmer: ServerProcess, on: boolean) =>
  dimmer.api.replace("environments/production", "environment", { name: "Production", protected: on });
const submit = (page: Page) => page.getByRole("dialog").locator("[type=submit]");
const COUNTRIES = ["at", "be", "ch", "de", "dk", "es", "fr"];

test("Home shows a pending request, whose page has the whole rule", async ({ page, dimmer }) => {
  await protect(dimmer, false);
  const withRollout = (rolloutPercentage: number) => {
    const conditions = [{ attribute: "user.country", operator: "in", value: COUNTRIES }];
    const rules = [{ id: "europe", conditions, variantKey: "on", rolloutPercentage }];
    return { flag_type: "boolean", environments: { production: { enabled: true, rules } } };
  };
  await createFlag(dimmer, "ramped", withRollout(10));
  await protect(dimmer, true);
  await page.goto("/");
  const { attributes } = (await dimmer.api.get("feature-flags/ramped")).body.data;
  await dimmer.api.replace("feature-flags/ramped", "feature_flag", { ...attributes, ...withRollout(50) });

  await page
    .getByRole("region", { name: "Waiting for approval" })
    .getByRole("link", { name: /ramped/ })
    .click();
  const rules = page.getByRole("region", { name: "Rules after the change" });
  await expect(rules).toContainText(/Changed\s*If user.country is one of at, be.* serve on to 50%/);
  await expect(rules).toContainText(/Before: .* to 10%/);
  await expect(rules).toContainText("When no rule matches: serve off");
  await button(rules, "Show the 7 values in full").click();
  await expect(rules.locator("pre")).toHaveText(COUNTRIES.join("\n"));
  await expectAccessible(page);
});

test("a button says Request approval if its write will wait, and only then", async ({ page, dimmer }) => {
  await protect(dimmer, false);
  for (const key of ["used", "unused"])
    await dimmer.api.create("holdouts", "holdout", { key, percentage: 5 });
  await createFlag(dimmer, "guarded", { environments: { production: { holdoutId: "used" } } });
  await protect(dimmer, true);
  async function expectButton(label: string) {
    await expect(submit(page)).toBeEnabled();
    await expect(submit(page)).toHaveText(label);
  }

  // Only the server knows which holdouts production uses.
  for (const [key, label] of [
    ["used", "Request approval"],
    ["unused", "Save"],
  ]) {
    await page.goto(`/holdouts/${key}`);
    await page.getByLabel("Percentage").fill("6");
    await button(page, "Review and save").click();
    await expectButton(label);
    await confirm(page, label);
  }

  await page.goto("/flags/guarded");
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: /Archive/ }).click();
  await expectButton("Request approval");

  await page.goto("/");
  await dimmer.api.act("feature-flags/guarded", "kill", { environment: "production" });
  await page.getByRole("region", { name: "Killed flags" }).getByRole("button", { name: "Undo" }).click();
  await expectButton("Request approval");

  await page.goto("/transfer");
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Choose a file").click();
  const buffer = Buffer.from('{"dimmer": 1, "holdouts": [{"key": "used", "percentage": 9}]}');
  await (await chooser).setFiles({ name: "flags.json", mimeType: "application/json", buffer });
  await expect(button(page, "Request approval")).toBeEnabled();
});

test("an undo that kills does not wait for a forecast", async ({ page, dimmer }) => {
  await protect(dimmer, false);
  await createFlag(dimmer, "relapse");
  for (const action of ["kill", "release"])
    await dimmer.api.act("feature-flags/relapse", action, { environment: "production" });
  await protect(dimmer, true);
  await page.route("**/approvals.forecast", () => undefined);

  await page.goto("/audit?key=relapse");
  await button(page, /^Undo /)
    .first()
    .click();
  await confirm(page, "Undo");
  expect((await storedFlag(dimmer, "relapse")).environments.production.killSwitch).toBe(true);
});
