import { readFile } from "node:fs/promises";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { confirm, openLive } from "./support/steps";

// First in the file, as it needs a new installation.
test("the checklist ticks itself off; Home shows a kill, and undoing it reaches the service", async ({
  page,
  dimmer,
  startService,
}) => {
  await openLive(page, "/");
  const checklist = page.getByRole("region", { name: "Get started" });
  const done = checklist.getByRole("img", { name: "Done" });
  await expect(checklist.getByRole("listitem")).toHaveCount(3);
  await expect(done).toHaveCount(0);
  await expectAccessible(page);

  await checklist.getByRole("button", { name: "Dismiss" }).click();
  await openLive(page, "/");
  await expect(checklist).toBeHidden();
  await page.evaluate(() => localStorage.clear());
  await openLive(page, "/");

  const environments = { production: { enabled: true, defaultVariantKey: "on" } };
  await dimmer.api.create("feature-flags", "feature_flag", {
    key: "new-checkout",
    flag_type: "boolean",
    environments,
  });
  await expect(done).toHaveCount(1);
  const service = startService(await dimmer.sdkKey());
  await expect(done).toHaveCount(3);
  await openLive(page, "/");
  await expect(checklist).toBeHidden();

  const changes = () => service.lines().filter((line) => line.msg === "flag changed").length;
  await dimmer.api.act("feature-flags/new-checkout", "kill", {
    environment: "production",
    reason: "Payments fail",
  });
  const killed = page.getByRole("region", { name: "Killed flags" });
  await expect(killed).toContainText("Payments fail");
  await expect.poll(changes).toBeGreaterThan(0);
  const changesBefore = changes();
  await expectPageAccessible(page, "/");

  await killed.getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("dialog")).toContainText("Released the kill switch in production");
  await confirm(page, "Undo");
  await expect(killed).toBeHidden();
  await expect(page.locator("[data-sonner-toast]")).toContainText(/applied by 1 of 1/i);
  await expect.poll(changes).toBeGreaterThan(changesBefore);
});

test("the toast undoes a deletion", async ({ page, dimmer }) => {
  await dimmer.api.create("holdouts", "holdout", { key: "by-mistake", percentage: 7 });
  await openLive(page, "/holdouts/by-mistake");
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.getByRole("button", { name: "Delete holdout" }).click();
  await expect(page).toHaveURL("/holdouts?env=production");
  await page.locator("[data-sonner-toast]").getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("row", { name: "by-mistake" })).toContainText("7%");
  await expectPageAccessible(page, "/holdouts");
});

test("undo from a history row shows later changes and asks, also for one that arrives meanwhile", async ({
  page,
  dimmer,
}) => {
  const setShare = (percentage: number) => dimmer.api.replace("holdouts/ramp", "holdout", { percentage });
  await dimmer.api.create("holdouts", "holdout", { key: "ramp", percentage: 1 });
  await setShare(2);
  await setShare(3);
  await openLive(page, "/holdouts/ramp?tab=history");
  await page.getByRole("button", { name: /^Undo .* from 1% to 2%/ }).click();
  const later = page.getByRole("list", { name: "Later changes" });
  await expect(later).toContainText("from 2% to 3%");
  await expectAccessible(page);

  await setShare(4);
  await page.getByRole("button", { name: "Undo anyway" }).click();
  await expect(later).toContainText("from 3% to 4%");
  await page.getByRole("button", { name: "Undo anyway" }).click();
  await expect(page.getByRole("list", { name: "History" })).toContainText("from 4% to 1%");
});

test("the audit log filters, exports, and names the reference that stops an undo", async ({
  page,
  dimmer,
}) => {
  await dimmer.api.create("segments", "segment", { key: "inner" });
  await dimmer.api.create("segments", "segment", {
    key: "outer",
    conditions: [{ operator: "in_cohort", value: "inner" }],
  });
  await dimmer.api.request("DELETE", "segments/outer", { meta: { comment: "=1+1 <b>unused</b>" } });
  await dimmer.api.delete("segments/inner");

  await openLive(page, "/audit");
  await expectPageAccessible(page, "/audit");
  await page.getByLabel("Kind").selectOption("segment");
  await page.getByRole("searchbox").pressSequentially("unused");
  await expect(page).toHaveURL("/audit?env=production&kind=segment&search=unused");
  const rows = page.getByRole("list", { name: "History" }).locator("> li");
  await expect(rows).toHaveText([/Deleted the segment outer=1\+1 <b>unused<\/b>/]);

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export CSV" }).click();
  const lines = (await readFile(await (await download).path(), "utf8")).trimEnd().split("\r\n");
  expect(lines).toEqual([
    expect.stringMatching(/^\ufeff"time"/),
    expect.stringContaining(`"'=1+1 <b>unused</b>"`),
  ]);

  await rows.getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("dialog")).toContainText('There is no segment "inner"');
});

test.describe("in Berlin", () => {
  test.use({ timezoneId: "Europe/Berlin" });

  test("a time field names the offset of the date typed, and uses it", async ({ page }) => {
    await openLive(page, "/audit");
    await page.getByRole("button", { name: "Any time" }).click();
    await page.getByLabel(/^From/).fill("2090-06-13T10:00");
    await expect(page.getByLabel("From (Europe/Berlin, UTC+02:00)")).toHaveValue("2090-06-13T10:00");
    await expect(page).toHaveURL(/from=2090-06-13T08%3A00/);
    await expect(page.getByText("No changes found")).toBeVisible();
  });
});
