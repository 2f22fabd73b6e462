import { expect, type Locator, type Page } from "@playwright/test";

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });

/** Waits until a dashboard page has hydrated and follows the server's events. */
export const expectLive = (page: Page) =>
  // Not by role: an address can open a sheet, which hides the rest of the page from roles.
  expect(field(page, "Connection")).toHaveText("Live");

export async function openLive(page: Page, path: string) {
  await page.goto(path);
  await expectLive(page);
}

/**
 * Presses a dialog's button, and waits for the dialog to close, which says that the write is done. Until then the
 * page behind it counts as hidden, so `toBeHidden` on a role there would pass too early.
 */
export async function confirm(page: Page, name: string | RegExp) {
  await button(page.getByRole("dialog"), name).click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
}

/** Creates the account that a link invites to, and so signs in. */
export async function acceptInvitation(page: Page, link: string) {
  await page.goto(link);
  await page.getByLabel("Password").fill("another long password");
  await button(page, "Create account").click();
  await expect(button(page, "Account menu")).toBeVisible();
}
