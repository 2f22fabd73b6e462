import type { ServerProcess } from "@/test/support/process";
import { createFlag, editRule } from "./flags/steps";
import { expect, test } from "./support/fixtures";
import { button, field, openLive } from "./support/steps";

test.use({ timezoneId: "UTC" });

const SAMPLE_USERS = 24;
const ROLLOUT = { id: "rollout", variantKey: "on", rolloutPercentage: 25 };

const reportedContexts = async (dimmer: ServerProcess) =>
  (await dimmer.api.get("contexts?filter[environment]=production")).body.data.length;

test("impact, a boost for a variant and time travel all agree with what a running service does", async ({
  page,
  dimmer,
  startService,
}) => {
  const dialog = page.getByRole("dialog");
  await createFlag(dimmer, "new-checkout", {
    environments: { production: { enabled: true, rules: [ROLLOUT] } },
  });
  const service = startService(await dimmer.sdkKey(), { REQUEST_INTERVAL_MS: "50" });
  const logged = (message: string) => service.lines().filter(({ msg }) => msg === message);
  const usersOf = (lines: { user: string }[]) => [...new Set(lines.map(({ user }) => user))].sort();
  /** Who got `on` in the service's latest round of requests. */
  const usersWithFlag = () =>
    usersOf(
      logged("request handled")
        .slice(-SAMPLE_USERS)
        .filter(({ flags }) => flags["new-checkout"]),
    );

  await expect.poll(() => reportedContexts(dimmer)).toBe(SAMPLE_USERS);
  await expect.poll(() => logged("request handled").length).toBeGreaterThanOrEqual(SAMPLE_USERS);
  const before = usersWithFlag();
  const secondBefore = new Date(Math.ceil(Date.now() / 1000) * 1000);
  await expect.poll(() => Date.now()).toBeGreaterThan(secondBefore.getTime());

  const after = await test.step("as many users change as the save dialog foretold", async () => {
    await openLive(page, "/flags/new-checkout");
    await field(await editRule(page, 1), "Rollout percentage").fill("60");
    await button(page, "Review and save").click();
    const headline = await dialog.getByText(`of ${SAMPLE_USERS} recently seen contexts change.`).innerText();
    await button(dialog, "Save").click();
    await expect(page.locator("[data-sonner-toast]")).toContainText(/applied by 1 of 1/i);
    const expected = before.length + Number.parseInt(headline);
    await expect.poll(() => logged("flag changed").at(-1)?.values.true).toBe(expected);
    await expect.poll(usersWithFlag).toHaveLength(expected);
    return usersWithFlag();
  });

  await test.step("the flag's boost raises a logger only for the users who get it", async () => {
    expect(logged("authorising the card")).toEqual([]);
    await button(page, "Boost logs").click();
    await dialog.getByRole("button", { name: "app.payments" }).click();
    await button(dialog, "Boost for 15 minutes").click();
    // Two rounds, so that every user has had a turn under the boost.
    await expect.poll(() => logged("authorising the card").length).toBeGreaterThan(2 * after.length);
    expect(usersOf(logged("authorising the card"))).toEqual(after);
    expect(after.length).toBeLessThan(SAMPLE_USERS);
  });

  await test.step("time travel gives a user what the service gave them then", async () => {
    const key = after.find((user) => !before.includes(user))!;
    await openLive(page, `/evaluator#contexts=${encodeURIComponent(JSON.stringify([{ user: { key } }]))}`);
    const result = page.getByRole("button", { name: `new-checkout for ${key}:` });
    await expect(result).toContainText("on Rule 1");
    await button(page, "Time travel").click();
    await page.getByLabel(/^Moment/).fill(secondBefore.toISOString().slice(0, 19).replace(/:00$/, ""));
    await button(page, "Go to this moment").click();
    await expect(result).toContainText("off Default");
  });
});
