import { expect, type Locator, type Page } from "@playwright/test";

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });

/** Opens a dashboard page, and waits until it has hydrated and follows the server's events. */
export async function openLive(page: Page, path: string) {
  await page.goto(path);
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText("Live");
}
