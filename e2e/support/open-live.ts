import { expect, type Page } from "@playwright/test";

/** Opens a dashboard page, and waits until it has hydrated and follows the server's events. */
export async function openLive(page: Page, path: string) {
  await page.goto(path);
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText("Live");
}
