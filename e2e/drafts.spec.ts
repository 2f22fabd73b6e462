import type { Locator, Page } from "@playwright/test";
import { createFlag, editRule, rule, save, saveBar, storedFlag } from "./flags/steps";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { acceptInvitation, button, confirm, field } from "./support/steps";
import { submitSignIn } from "./support/visitors";

const ramp = (rolloutPercentage: number) => ({
  environments: { production: { rules: [{ id: "ramp", variantKey: "on", rolloutPercentage }] } },
});
const keptDrafts = (page: Page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("dimmer.draft:")));

test("a flag's draft outlives a reload, and is merged with what was saved meanwhile", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "kept", ramp(10));
  await page.goto("/flags/kept");
  await field(await editRule(page, 1), "Rollout percentage").fill("half");
  await page.reload();
  await expect(saveBar(page)).toContainText("Your draft was restored");
  // What was no number must not come back as "everyone".
  await button(page, "Review and save").click();
  await expect(saveBar(page)).toContainText("To fix first");
  await field(page, "Rollout percentage").fill("20");

  await page.goto("/segments");
  const production = { ...ramp(10).environments.production, enabled: true };
  await dimmer.api.replace("feature-flags/kept", "feature_flag", { environments: { production } });
  await page.goBack();
  await expect(saveBar(page)).toContainText(/Someone else saved this flag.*Turned on in production/);
  await button(page, "Keep my draft").click();
  await save(page, "from 10% to 20%");
  expect(await storedFlag(dimmer, "kept")).toMatchObject(ramp(20));
  expect((await storedFlag(dimmer, "kept")).environments.production.enabled).toBe(true);
  expect(await keptDrafts(page)).toEqual([]);
});

test("a draft outlives the end of a session, but not a discard or a sign-out", async ({ page, dimmer }) => {
  await dimmer.api.create("holdouts", "holdout", { key: "q4", percentage: 5 });
  await page.goto("/holdouts/q4");
  await field(page, "Percentage").fill("2,5");
  await page.context().clearCookies();
  await page.reload();
  await submitSignIn(page);
  await expect(field(page, "Percentage")).toHaveValue("2.5");
  await expectAccessible(page);

  await button(page, "Discard").click();
  expect(await keptDrafts(page)).toEqual([]);
  await button(page, "Bring it back").click();
  await expect.poll(() => keptDrafts(page)).toHaveLength(1);
  await button(page, "Account menu").click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await page.waitForURL("/sign-in");
  expect(await keptDrafts(page)).toEqual([]);
});

test("a restored draft lifts no kill, and drops its edits to a deleted environment", async ({
  page,
  dimmer,
}) => {
  await dimmer.api.create("environments", "environment", { key: "qa", name: "QA" });
  await createFlag(dimmer, "outrun");
  for (const name of ["QA", "Production"]) {
    await page.goto(`/flags/outrun?env=${name.toLowerCase()}`);
    await page.getByRole("switch", { name: `Enabled in ${name}` }).click();
  }
  await page.goto("/segments");
  await dimmer.api.delete("environments/qa");
  await dimmer.api.act("feature-flags/outrun", "kill", { environment: "production" });
  await page.goto("/flags/outrun");
  await save(page, "Turned on in production");
  const { production } = (await storedFlag(dimmer, "outrun")).environments;
  expect(production).toMatchObject({ enabled: true, killSwitch: true });
});

test("a draft is no longer kept once it is sent, however slowly the flag is read again", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "sent");
  await page.goto("/flags/sent");
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  await button(page, "Review and save").click();
  expect(await keptDrafts(page)).toHaveLength(1);
  await page.route("**/queries/flags.detail*", () => {});
  await button(page.getByRole("dialog"), "Save").click();
  await expect.poll(() => keptDrafts(page)).toEqual([]);
});

test("someone who signs in from another tab does not take over an open draft", async ({ page, dimmer }) => {
  await createFlag(dimmer, "private");
  const invited = await dimmer.api.create("users", "user", { email: "next@example.com", role: "editor" });
  await page.goto("/flags/private");
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  const kept = await keptDrafts(page);
  await acceptInvitation(await page.context().newPage(), invited.attributes.link);
  // This makes the first tab ask who is signed in.
  await dimmer.api.create("environments", "environment", { key: "preview", name: "Preview" });
  await expect(saveBar(page)).toBeHidden();
  await page.goto("/segments");
  expect(await keptDrafts(page)).toEqual(kept);
});

test("a new flag's fields wait for the page's script, and keep what is typed", async ({ page, dimmer }) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/_next/static/**/*.js", (route) => released.then(() => route.continue()));
  await page.goto("/flags/new", { waitUntil: "commit" });
  await expect(field(page, "Name")).toBeDisabled();
  await expect(button(page, "Create flag")).toBeDisabled();
  release();
  await expect(field(page, "Name")).toBeFocused();
  await field(page, "Name").fill("Early bird");
  await page.reload();
  await expect(page.getByText("Your draft was restored")).toBeVisible();
  await button(page, "Create flag").click();
  await expect(page).toHaveURL(/flags\/early-bird/);
  expect((await storedFlag(dimmer, "early-bird")).name).toBe("Early bird");
  expect(await keptDrafts(page)).toEqual([]);
});

test("a schedule's draft outlives a reload, but not Cancel", async ({ page, dimmer }) => {
  await createFlag(dimmer, "planned");
  await page.goto("/flags/planned");
  await button(page, "New schedule").click();
  await page.getByLabel(/^Time/).fill("2099-06-13T10:00");
  await page.reload();
  await button(page, "New schedule").click();
  await expect(page.getByLabel(/^Time/)).toHaveValue("2099-06-13T10:00");
  await confirm(page, "Cancel");
  expect(await keptDrafts(page)).toEqual([]);
});

test("a draft that this build cannot read is removed, and the page works", async ({ page, dimmer }) => {
  await createFlag(dimmer, "older", ramp(10));
  await page.goto("/flags/older");
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  const [key] = await keptDrafts(page);
  const edits = [{ field: "variants", before: [], after: { on: true } }];
  for (const text of ["{", JSON.stringify({ editedAt: Date.now(), format: 1, edits })]) {
    await page.goto("/segments");
    await page.evaluate((entry) => localStorage.setItem(entry.key, entry.text), { key, text });
    await page.goto("/flags/older");
    await expect(page.getByText("could not be read")).toBeVisible();
    await expect(rule(page, 1)).toContainText("10%");
    expect(await keptDrafts(page)).toEqual([]);
  }
});

test("a full storage is said, and leaving then asks first", async ({ page, dimmer }) => {
  await createFlag(dimmer, "no-room");
  await page.goto("/flags/no-room");
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2)
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
  });
  await page.getByRole("switch", { name: "Enabled in Production" }).click();
  await expect(saveBar(page)).toContainText("storage is full or turned off");
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
  await page.getByRole("main").getByRole("link", { name: "Flags" }).click();
  expect(await asked).toContain("unsaved");
  await save(page, "Turned on");
});

for (const viewport of [
  { width: 1280, height: 500 },
  { width: 375, height: 600 },
])
  test(`the save bar leaves the focused field in view, ${viewport.width} pixels wide`, async ({
    page,
    dimmer,
  }) => {
    const key = `covered-${viewport.width}`;
    await createFlag(dimmer, key);
    await page.setViewportSize(viewport);
    await page.goto(`/flags/${key}?tab=settings`);
    async function expectAboveBar(target: Locator) {
      await expect(async () => {
        const [box, bar] = [await target.boundingBox(), await saveBar(page).boundingBox()];
        expect(box.y + box.height).toBeLessThanOrEqual(bar.y);
      }).toPass({ timeout: 10_000 });
    }
    const description = page.getByLabel("Description");
    await description.click();
    await description.evaluate((element) => element.scrollIntoView({ block: "end" }));
    await page.keyboard.type("a");
    await expectAboveBar(description);
    await page.keyboard.press("Tab");
    await expectAboveBar(page.locator(":focus"));
  });
