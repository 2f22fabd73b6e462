import { users } from "@/test/engine/builders";
import { apiClient } from "@/test/support/api-client";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { openLive } from "./support/steps";

const production = (setting: object) => ({
  flag_type: "boolean",
  environments: { production: { enabled: true, ...setting } },
});

test("a flag's draft is evaluated as it is edited, and saving counts who changes", async ({
  page,
  dimmer,
}) => {
  const { api } = dimmer;
  const conditions = [{ attribute: "user.key", operator: "in", value: ["user-1", "user-2", "user-3"] }];
  await api.create("feature-flags", "feature_flag", {
    key: "checkout",
    ...production({ enabled: false, rules: [{ conditions, variantKey: "on" }] }),
  });
  await api.create("feature-flags", "feature_flag", {
    key: "upsell",
    ...production({ dependsOn: "checkout", defaultVariantKey: "on" }),
  });
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", { contexts: users(50) });

  await openLive(page, "/flags/checkout");
  const decidingStep = page.getByRole("list", { name: "Steps" }).locator("[aria-current]");
  await expect(decidingStep).toContainText("Enabled");
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  await expect(decidingStep).toContainText("Rule 1");
  await expect(page.getByText("Until it is saved, this context gets")).toContainText("off");

  await page.getByRole("button", { name: "Review and save" }).click();
  const impact = page.getByRole("region", { name: "Impact" });
  await expect(impact).toContainText("3 of 50 recently seen contexts change.");
  await expect(impact).toContainText(/checkout\s*3 off → on/);
  await expect(impact).toContainText(/upsell uses what changes\s*3 off → on/);
  await expect(impact).toContainText(
    "The sample is the 50 contexts that services in production have reported since",
  );
  await expectAccessible(page);

  const opened = page.context().waitForEvent("page");
  await impact.getByRole("link", { name: "user-2" }).first().click();
  await expect((await opened).getByRole("dialog", { name: "checkout" })).toContainText("For user-2");
});

test("a holdout's impact says when there is no sample, and names the flags that it reaches", async ({
  page,
  dimmer,
}) => {
  await dimmer.api.create("holdouts", "holdout", { key: "control", percentage: 5 });
  const environments = { staging: { enabled: true, holdoutId: "control" } };
  await dimmer.api.create("feature-flags", "feature_flag", {
    key: "held",
    flag_type: "boolean",
    environments,
  });

  await openLive(page, "/holdouts/control");
  await page.getByLabel("Percentage").fill("10");
  await page.getByRole("button", { name: "Review and save" }).click();
  const impact = page.getByRole("region", { name: "Impact" });
  await impact.getByLabel("Measure in").selectOption("staging");
  await expect(impact).toContainText("No service has reported a context in staging yet");
  await expect(impact).toContainText("This also reaches held.");
});
