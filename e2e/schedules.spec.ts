import type { ServerProcess } from "@/test/support/process";
import { createFlag, storedFlag } from "./flags/steps";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm, field, openLive } from "./support/steps";

// UTC+2 in summer, and UTC+1 in winter.
test.use({ timezoneId: "Europe/Berlin" });

const YEAR = new Date().getFullYear() + 1;
const ROLLOUT = { enabled: true, rules: [{ id: "rollout", variantKey: "on", rolloutPercentage: 0 }] };
const schedulesOf = async (dimmer: ServerProcess, flag: string) =>
  (await dimmer.api.get(`schedules?filter[flag]=${flag}`)).body.data;

test("a time is entered in the browser's zone, and shown in that and in UTC", async ({ page, dimmer }) => {
  await createFlag(dimmer, "sale");
  await openLive(page, "/flags/sale?env=production");
  await button(page, "New schedule").click();
  const dialog = page.getByRole("dialog");
  const time = dialog.getByLabel(/^Time/);
  await button(dialog, "Schedule").click();
  await expect(dialog.getByRole("alert")).toHaveText("Choose a date and a time.");
  await time.fill("2020-06-13T10:00");
  await button(dialog, "Schedule").click();
  await expect(dialog.getByRole("alert")).toContainText("That time has passed");

  await time.fill(`${YEAR}-06-13T10:00`);
  await expect(time).toHaveAccessibleName("Time (Europe/Berlin, UTC+02:00)");
  await expect(dialog).toContainText("08:00:00 UTC");
  await expectAccessible(page);
  await button(dialog, "Schedule").click();
  await expect(page.getByRole("article", { name: "Turn sale on" })).toBeVisible();
  expect(await schedulesOf(dimmer, "sale")).toMatchObject([
    { attributes: { next_step_at: `${YEAR}-06-13T08:00:00.000Z` } },
  ]);

  await openLive(page, "/schedules");
  const card = page.getByRole("article", { name: "Turn sale on" });
  await expect(card).toContainText(`Jun 13, ${YEAR}, 10:00:00 GMT+2`);
  await expect(card).toContainText(`Jun 13, ${YEAR}, 08:00:00 UTC`);
  await expectPageAccessible(page, "/schedules");
});

test("a ramp steps by itself, and is paused, resumed, stopped by a kill and cancelled", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "checkout", { environments: { production: ROLLOUT } });
  await openLive(page, "/flags/checkout?env=production");
  await button(page, "New schedule").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("radio", { name: "Ramp" }).click();
  await field(dialog, "Unit of the wait before step 2").selectOption("seconds");
  await field(dialog, "Percentage of step 3").fill("250");
  await button(dialog, "Schedule").click();
  await expect(dialog.getByRole("alert")).toHaveText("Enter a percentage from 0 to 100.");
  await expectAccessible(page);
  await field(dialog, "Percentage of step 3").fill("25");
  await button(dialog, "Schedule").click();

  const ramp = page.getByRole("article", { name: "Ramp checkout: 1% → 10% → 25% → 100%" });
  await expect(ramp.getByRole("img", { name: "Done" })).toHaveCount(2);
  await expect(ramp.locator("[aria-current=step]")).toContainText(/^25%.*Due in/);
  await expectAccessible(page);

  await button(ramp, "Pause").click();
  await button(ramp, "Resume").click();
  await button(dialog, "Resume").click();
  await expect(button(ramp, "Pause")).toBeVisible();
  await dimmer.api.act("feature-flags/checkout", "kill", { environment: "production" });
  await expect(ramp).toContainText("The flag was killed.");
  await button(ramp, "Resume").click();
  await button(dialog, "Resume").click();
  await expect(dialog.getByRole("alert")).toContainText("release it first");
  await button(dialog, "Cancel").click();

  await button(ramp, "Cancel schedule").click();
  await confirm(page, "Cancel schedule");
  await expect(ramp).toBeHidden();
  expect((await storedFlag(dimmer, "checkout")).environments.production.rules[0].rolloutPercentage).toBe(10);
});

test("a step whose rule is gone fails where people look", async ({ page, dimmer }) => {
  await createFlag(dimmer, "orphan", { environments: { production: ROLLOUT } });
  // The kill switch keeps the first step from being taken before the rule has gone.
  await dimmer.api.act("feature-flags/orphan", "kill", { environment: "production" });
  const { id } = await dimmer.api.create("schedules", "schedule", {
    flag: "orphan",
    environment: "production",
    field: "percentage",
    rule_id: "rollout",
    steps: [{ value: 5 }, { value: 50, wait: "PT1H" }],
  });
  await dimmer.api.act("feature-flags/orphan", "release", { environment: "production" });
  await dimmer.api.replace("feature-flags/orphan", "feature_flag", {});
  await openLive(page, "/flags/orphan?env=production");
  const card = page.getByRole("article", { name: /^Ramp orphan/ });
  await expect(card).toContainText("Its next step will fail");

  await dimmer.api.act(`schedules/${id}`, "resume");
  await expect(card.getByRole("img", { name: "Failed" })).toBeVisible();
  await openLive(page, "/schedules");
  await button(page, "Show ended").click();
  await expect(card).toContainText('Flag "orphan" has no rule "rollout" in production.');
  await expectAccessible(page);
  await button(card, "Remove").click();
  await expect(card).toBeHidden();
});
