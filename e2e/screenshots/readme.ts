import { join } from "node:path";
import type { Page } from "@playwright/test";
import { DEMO_DATA } from "@/scripts/demo-data.mjs";
import { apiClient } from "@/test/support/api-client";
import { PACKAGE_ROOT } from "@/test/support/data-directory";
import type { ServerProcess } from "@/test/support/process";
import { editRule, storedFlag } from "../flags/steps";
import { expect, test } from "../support/fixtures";
import { button, field, openLive } from "../support/steps";

const PLANS = ["free", "free", "free", "pro", "team"];
const BILLING_LOGGERS = ["app.invoices", "app.invoices.pdf", "app.payments.refunds", "http.client", "redis"];

/** The demo's data, and what a few weeks of use would add: more rules, more users and a second service. */
async function fill(dimmer: ServerProcess, sdkKey: string) {
  const { api } = dimmer;
  for (const [method, path, type, attributes] of DEMO_DATA)
    await (method === "PUT" ? api.replace : api.create)(path, type, attributes);

  const flag = await storedFlag(dimmer, "new-checkout");
  const serveOn = (id: string, priority: number, condition: object) => ({
    id,
    priority,
    variantKey: "on",
    conditions: [condition],
  });
  flag.environments.production.rules.push(
    serveOn("staff", 20, { attribute: "user.email", operator: "ends_with", value: "@example.com" }),
    serveOn("teams", 10, { attribute: "user.plan", operator: "in", value: ["team"] }),
  );
  await api.replace("feature-flags/new-checkout", "feature_flag", flag);
  await api.create("feature-flags", "feature_flag", {
    key: "saved-cards",
    flag_type: "boolean",
    environments: { production: { enabled: true, dependsOn: "new-checkout", defaultVariantKey: "on" } },
  });
  await api.replace("loggers/redis", "logger", { group: "databases" });

  const billing = apiClient(dimmer.url, sdkKey);
  const loggers = BILLING_LOGGERS.map((id) => ({ id, level: "INFO", service: "billing" }));
  await billing.post("loggers/bulk", { loggers });
  for (let first = 1000; first < 5800; first += 200) {
    const contexts = Array.from({ length: 200 }, (_, index) => ({
      user: { key: `u${first + index}`, plan: PLANS[index % PLANS.length] },
    }));
    await billing.post("contexts/bulk", { contexts });
  }
}

/** Puts the dialog beside the rules, which it would cover, and lightens its backdrop. */
const DIALOG_ASIDE = `
  [role="dialog"] { top: 196px !important; margin-right: 16px !important; }
  div:has(+ [role="dialog"]) { background: rgb(0 0 0 / 6%) !important; }`;

async function capture(page: Page, name: string, style?: string) {
  await page.mouse.move(0, 0);
  await page.screenshot({
    path: join(PACKAGE_ROOT, `docs/images/${name}.png`),
    animations: "disabled",
    style,
  });
}

test.use({ viewport: { width: 1360, height: 900 } });

test("the README's pictures", async ({ page, dimmer, startService }) => {
  const dialog = page.getByRole("dialog");
  const sdkKey = await dimmer.sdkKey();
  await fill(dimmer, sdkKey);
  await startService(sdkKey, { REQUEST_INTERVAL_MS: "50" }).waitFor(/service started/);

  await openLive(page, "/flags/new-checkout");
  const rollout = await editRule(page, 3);
  await field(rollout, "Rollout percentage").fill("50");
  await rollout.getByRole("button", { expanded: true }).first().click();
  await button(page, "Review and save").click();
  await dialog.getByLabel("Comment").fill("No new errors after a week at 25%");
  await expect(dialog).toContainText("recently seen contexts change.");
  await page.evaluate(() => scrollTo(0, 0));
  await capture(page, "flag", DIALOG_ASIDE);
  await button(dialog, "Save").click();
  await expect(dialog).toBeHidden();

  await openLive(page, "/flags");
  await button(page, "Kill pricing-experiment").click();
  await dialog.getByLabel("Reason").fill("Annual prices show in the wrong currency");
  await button(dialog, "Kill flag").click();
  await expect(dialog).toBeHidden();
  await openLive(page, "/");
  await button(page, "Boost group databases").click();
  await dialog.getByLabel("Reason").fill("Slow carts");
  await button(dialog, "Boost for 15 minutes").click();
  await expect(dialog).toBeHidden();

  await openLive(page, "/loggers");
  await expect(page.getByText("boost on databases")).toHaveCount(2);
  await capture(page, "loggers");
  await openLive(page, "/");
  await expect(page.getByRole("region", { name: "Killed flags" })).toBeVisible();
  await capture(page, "home");
});
