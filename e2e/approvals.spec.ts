import type { Page } from "@playwright/test";
import { apiClient } from "@/test/support/api-client";
import { ADMIN, type ServerProcess } from "@/test/support/process";
import { createFlag, storedFlag } from "./flags/steps";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { test as base, expect } from "./support/fixtures";
import { acceptInvitation, button, confirm, field, openLive } from "./support/steps";

let colleagues = 0;

/** `colleague` is a new editor, in a browser of their own. */
const test = base.extend<{ colleague: { page: Page; email: string } }>({
  async colleague({ browser, dimmer }, provide) {
    const email = `editor${++colleagues}@example.com`;
    const { link } = (await dimmer.api.create("users", "user", { email, role: "editor" })).attributes;
    const page = await (await browser.newContext({ baseURL: dimmer.url })).newPage();
    await acceptInvitation(page, link);
    await provide({ page, email });
    await page.context().close();
  },
});

const protect = (dimmer: ServerProcess) =>
  dimmer.api.replace("environments/production", "environment", { name: "Production", protected: true });
const toast = (page: Page) => page.getByRole("listitem").filter({ hasText: "Sent for approval" });
const main = (page: Page) => page.getByRole("main");

test("one person asks, another approves, and the history names both", async ({ page, dimmer, colleague }) => {
  await createFlag(dimmer, "launch");
  const contexts = ["u1", "u2"].map((key) => ({ user: { key } }));
  await apiClient(dimmer.url, await dimmer.sdkKey()).post("contexts/bulk", { contexts });
  await protect(dimmer);
  await openLive(colleague.page, "/approvals");

  await openLive(page, "/flags/launch?env=production");
  const enabled = page.getByRole("switch", { name: "Enabled in Production" });
  await enabled.click();
  await button(page, "Add rollout").click();
  await field(page, "Rollout percentage").last().fill("100");
  await button(page, "Review and save").click();
  await expect(page.getByRole("dialog")).toContainText("Production is protected");
  await confirm(page, "Request approval");
  await expect(enabled).not.toBeChecked();
  await expect(main(page)).toContainText("1 change waits for approval");
  await page.getByRole("link", { name: /^Flag launch/ }).click();
  await expect(main(page)).toContainText("This is your own request");
  await expect(button(page, "Approve and apply")).toBeHidden();

  const reviewer = colleague.page;
  await expect(reviewer.getByRole("link", { name: "Approvals 1 pending" })).toBeVisible();
  await expectPageAccessible(reviewer, "/approvals");
  await reviewer.getByRole("link", { name: /^Flag launch/ }).click();
  await expect(reviewer.getByRole("list", { name: "Changes" })).toContainText("Turned on in production");
  await expect(reviewer.getByRole("region", { name: "Impact" })).toContainText("2 of 2");
  await expectPageAccessible(reviewer, "/approvals/[id]");
  await reviewer.getByLabel("Comment").fill("Ship it");
  await button(reviewer, "Approve and apply").click();

  await expect(main(page)).toContainText(`Approved by ${colleague.email}`);
  await expect(page.getByRole("link", { name: /pending/ })).toBeHidden();
  expect((await storedFlag(dimmer, "launch")).environments.production.enabled).toBe(true);
  await openLive(page, "/flags/launch?tab=history");
  await expect(main(page)).toContainText(
    `Requested by ${ADMIN.email} Approved by ${colleague.email}: Ship it`,
  );
});

test("a held write leaves its page as it was, and can be withdrawn or overtaken", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "steady");
  await dimmer.api.replace("loggers/app", "logger", {});
  await protect(dimmer);

  await openLive(page, "/loggers?env=production");
  await button(page, "production level of app: not set").click();
  await page.getByRole("menuitemradio", { name: "DEBUG" }).click();
  await confirm(page, "Request approval");
  await toast(page).getByRole("link", { name: "View" }).waitFor();
  await expect(button(page, "production level of app: not set")).toBeVisible();
  await toast(page).getByRole("link", { name: "View" }).click();
  await expect(page.getByRole("list", { name: "1 logger will move" })).toContainText(/app\s*INFO\s*DEBUG/);
  await button(page, "Withdraw").click();
  await expect(main(page)).toContainText(`Withdrawn by ${ADMIN.email}`);

  await openLive(page, "/flags/new?key=experiment");
  await page.getByRole("radio", { name: "Multivariate", exact: true }).click();
  await button(page, "Request approval").click();
  await expect(toast(page)).toBeVisible();
  await expect(page.getByRole("heading", { name: "Flags", exact: true })).toBeVisible();

  await openLive(page, "/flags?q=steady");
  const toggle = page.getByRole("switch", { name: "steady in Production" });
  await toggle.click();
  await confirm(page, "Request approval");
  await expect(toast(page)).toBeVisible();
  await expect(toggle).not.toBeChecked();
  await toast(page).getByRole("link", { name: "View" }).click();
  await expect(button(page, "Withdraw")).toBeVisible();
  await dimmer.api.act("feature-flags/steady", "kill", { environment: "production" });
  await expect(main(page)).toContainText("Not applied: its target has changed since");
  await expectAccessible(page);
});

test("a schedule is reviewed as its timeline, and a rejection cancels it", async ({
  page,
  dimmer,
  colleague,
}) => {
  await createFlag(dimmer, "later");
  await protect(dimmer);
  await openLive(page, "/flags/later?env=production");
  await button(page, "New schedule").click();
  await page.getByLabel(/^Time/).fill(`${new Date().getFullYear() + 1}-06-13T10:00`);
  await button(page, "Request approval").click();
  await expect(page.getByRole("article", { name: "Turn later on" })).toContainText("Awaiting approval");

  const reviewer = colleague.page;
  await openLive(reviewer, "/schedules");
  await reviewer.getByRole("link", { name: "Review the request" }).click();
  await expect(reviewer.getByRole("region", { name: "Schedule", exact: true })).toContainText("Jun 13");
  await reviewer.getByLabel("Comment").fill("Too early");
  await button(reviewer, "Reject").click();
  await expect(main(reviewer)).toContainText("“Too early”");
  await expect(page.getByRole("article", { name: "Turn later on" })).toBeHidden();
});
