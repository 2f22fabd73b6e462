import type { Page } from "@playwright/test";
import { createFlag, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm, field } from "./support/steps";

const toast = (page: Page) => page.getByRole("region", { name: "Notifications" }).getByRole("listitem");

// However busy the machine is, a toast stays until the test has looked at it: long timers never fire.
test.beforeEach(({ page }) =>
  page.addInitScript(`{
    const start = setTimeout;
    window.setTimeout = (run, delay, ...rest) => (delay >= 5000 ? 0 : start(run, delay, ...rest));
  }`),
);

/** Where each control outside the toast is, and those of them that the toast lies on. */
function controls(page: Page) {
  return page.evaluate(() => {
    const shown = document.querySelector("[data-toaster] li")?.getBoundingClientRect();
    const all = [...document.querySelectorAll("a[href], button, input, select, textarea")]
      .filter((control) => !control.closest("[data-toaster]"))
      .map((control) => ({ control, box: control.getBoundingClientRect() }));
    // What has scrolled under the top bar is out of sight, with or without a toast.
    const barEnd = document.querySelector("header")?.getBoundingClientRect().bottom ?? 0;
    const covered = all.filter(
      ({ control, box }) =>
        shown &&
        !(control.closest("main") && shown.bottom <= barEnd) &&
        box.left < shown.right &&
        box.right > shown.left &&
        box.top < shown.bottom &&
        box.bottom > shown.top,
    );
    return {
      places: all.map(({ box }) => [box.x, box.y]),
      covered: shown ? covered.map(({ control }) => control.outerHTML) : ["no toast is shown"],
    };
  });
}

test("a toast covers and moves no control, at any width, with a dialog or a sheet open", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "covered");
  await page.goto("/flags/covered");
  const enabled = page.getByRole("switch", { name: "Enabled in Production" });
  await enabled.click();
  await button(page, "Discard").click();
  await enabled.click();

  for (const width of [1360, 1024, 768, 375]) {
    await page.setViewportSize({ width, height: 667 });
    await expect.poll(async () => (await controls(page)).covered).toEqual([]);
    await button(page, "Review and save").click();
    await expect(page.getByRole("dialog")).toBeVisible();
    expect((await controls(page)).covered).toEqual([]);
    await confirm(page, "Cancel");
  }
  for (const opener of ["Open the menu", "Search"]) {
    await button(page, opener).click();
    await expect(page.getByRole("dialog")).toBeVisible();
    expect((await controls(page)).covered).toEqual([]);
    await page.keyboard.press("Escape");
  }
  await expectAccessible(page);

  const { places } = await controls(page);
  await button(toast(page), "Close toast").click();
  await expect(toast(page)).toBeHidden();
  expect((await controls(page)).places).toEqual(places);
});

test("an undo that deletes asks first, from the toast and from the history", async ({ page, dimmer }) => {
  await page.goto("/flags/new");
  await field(page, "Name").fill("Fresh");
  await button(page, "Create flag").click();
  await expect(page).toHaveURL(/flags\/fresh/);
  await button(toast(page), "Undo").click();
  await expect(page.getByRole("dialog")).toContainText("Undoing deletes the flag fresh");
  await confirm(page, "Cancel");
  expect(await storedFlag(dimmer, "fresh")).toBeDefined();

  await page.goto("/audit?key=fresh");
  await button(page, /^Undo /).click();
  await confirm(page, "Undo and delete");
  expect(await storedFlag(dimmer, "fresh")).toBeUndefined();
});
