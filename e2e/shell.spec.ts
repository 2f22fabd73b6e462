import type { Page } from "@playwright/test";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, signIn, test } from "./support/fixtures";
import { acceptInvitation, button, confirm, openLive } from "./support/steps";
import { holdAnswers } from "./support/network";

async function runCommand(page: Page, typed: string, option: string | RegExp) {
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Search or run a command" }).fill(typed);
  await expect(page.getByRole("option", { selected: true }).filter({ hasText: option })).toBeVisible();
  await page.keyboard.press("Enter");
}

test("the environment is in the URL, and links keep it", async ({ page }) => {
  await openLive(page, "/segments");
  await expect(page).toHaveURL("/segments?env=production");
  await page.getByRole("button", { name: "Environment: Production" }).click();
  await page.getByRole("menuitemradio", { name: "Staging" }).click();
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Holdouts" }).click();
  await expect(page).toHaveURL("/holdouts?env=staging");
  await page.reload();
  await expect(page.getByRole("button", { name: "Environment: Staging" })).toBeVisible();
});

test("on an environment's page the top bar names it, and switching opens another's", async ({ page }) => {
  await openLive(page, "/environments/staging?env=production");
  await expect(page).toHaveURL("/environments/staging?env=staging");
  await page.getByRole("button", { name: "Environment: Staging" }).click();
  await page.getByRole("menuitemradio", { name: "Development" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Development");
  await page.goBack();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Staging");
  await expect(page.getByRole("button", { name: "Environment: Staging" })).toBeVisible();
});

test("typing in a search box goes to the URL without a request to the server", async ({ page }) => {
  await openLive(page, "/environments");
  const pageRequests: string[] = [];
  page.on(
    "request",
    (request) => request.url().includes("/environments?") && pageRequests.push(request.url()),
  );
  await page.keyboard.press("/");
  await page.keyboard.type("stag");
  await expect(page).toHaveURL("/environments?env=production&q=stag");
  await expect(page.getByRole("row")).toHaveCount(2);
  expect(pageRequests).toEqual([]);
});

test("the palette reaches a flag, toggles it, kills it and boosts a group", async ({ page, dimmer }) => {
  await dimmer.api.create("feature-flags", "feature_flag", {
    key: "one-click",
    name: "One click buy",
    flag_type: "boolean",
  });
  await dimmer.api.create("log_groups", "log_group", { key: "databases", name: "Databases" });
  const staging = async () =>
    (await dimmer.api.get("feature-flags/one-click")).body.data.attributes.environments.staging;
  await openLive(page, "/segments");

  await runCommand(page, "staging", "Switch to Staging");
  await expect(button(page, "Environment: Staging")).toBeVisible();
  await runCommand(page, "turn on click", "Turn on one-click");
  await confirm(page, "Turn on");
  expect(await staging()).toMatchObject({ enabled: true });
  await runCommand(page, "kill buy", "Kill one-click");
  await confirm(page, "Kill flag");
  expect(await staging()).toMatchObject({ killSwitch: true });

  await runCommand(page, "boost datab", "Boost group databases");
  await page.getByRole("dialog").locator("button[type=submit]").click();
  await expect(page.getByRole("region", { name: "Active boosts" })).toContainText("databases");

  await runCommand(page, "one-click", "One click buy");
  await expect(page).toHaveURL("/flags/one-click?env=staging");
  await page.getByRole("button", { name: "Search", exact: true }).click();
  await expect(page.getByRole("option", { name: "Audit log" })).toBeVisible();
  await expectAccessible(page);
});

test("on a phone the navigation is a drawer, and no page scrolls sideways", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await openLive(page, "/segments");
  for (const name of ["Audit log", "Environments", "Home"]) {
    await page.getByRole("button", { name: "Open the menu" }).click();
    await page.getByRole("dialog").getByRole("link", { name }).click();
    await expect(page.getByRole("heading", { name, level: 1 })).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
});

test("the theme is remembered, and signing out ends the session", async ({ page, dimmer }) => {
  await signIn(page.context(), dimmer.url);
  await openLive(page, "/segments/missing");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Account menu" }).click();
  await page.getByRole("menuitemradio", { name: "Dark" }).click();
  await openLive(page, "/segments/missing");
  await expect(page.locator("html")).toHaveClass("dark");
  await expect(page.getByRole("heading", { name: "There is nothing here" })).toBeVisible();

  await page.getByRole("button", { name: "Account menu" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page).toHaveURL(/sign-in/);
  await page.goto("/segments");
  await expect(page).toHaveURL(/sign-in/);
});

test("a viewer sees no control that they cannot use", async ({ page, dimmer }) => {
  const invited = await dimmer.api.create("users", "user", { email: "viewer@example.com", role: "viewer" });
  await dimmer.api.create("segments", "segment", { key: "read-only" });
  await page.context().clearCookies();
  await acceptInvitation(page, invited.attributes.link);
  await openLive(page, "/segments/read-only");
  await expect(page.getByLabel("Name")).toBeDisabled();
  await page.getByRole("tab", { name: "History" }).click();
  await expect(page.getByText("Created the segment read-only")).toBeVisible();
  await expect(page.getByRole("button", { name: /^(Delete|Undo)/ })).toHaveCount(0);
  await expect(page.getByRole("link", { name: /Keys|People|Webhooks|Environments/ })).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+k");
  await expect(page.getByRole("option", { name: "Audit log" })).toBeVisible();
  await expect(page.getByRole("option", { name: /New|Boost/ })).toHaveCount(0);
});

test("a change that is made while a list is first being read shows in it", async ({ page, dimmer }) => {
  await openLive(page, "/segments");
  const index = await holdAnswers(page, /queries\/shell\.searchIndex/);
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Search or run a command" }).fill("meanwhile");
  await index.answered;
  await dimmer.api.create("segments", "segment", { key: "meanwhile" });
  // The table behind the palette shows that the page has heard of the change.
  await expect(page.locator("table")).toContainText("meanwhile");
  index.release();
  await expect(page.getByRole("option", { name: "meanwhile" })).toBeVisible();
});

test("the page says when the server is away, and comes back by itself", async ({ page, dimmer }) => {
  await openLive(page, "/segments");
  const connection = page.getByRole("status", { name: "Connection" });
  await dimmer.stop();
  await expect(connection).toHaveText("Offline");
  await dimmer.start();
  await dimmer.api.create("segments", "segment", { key: "after-restart" });
  await expect(page.getByRole("link", { name: "after-restart" })).toBeVisible();
  await expect(connection).toHaveText("Live");
  await expectPageAccessible(page, "/segments");
});
