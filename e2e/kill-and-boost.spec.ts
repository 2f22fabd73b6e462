import type { Page } from "@playwright/test";
import { apiClient } from "@/test/support/api-client";
import { ADMIN, type ServerProcess } from "@/test/support/process";
import { expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, confirm, field } from "./support/steps";

const SCRIPTS = /\/_next\/static\/.*\.js/;

const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });
const heading = (page: Page) => page.getByRole("heading", { level: 1 });

async function createFlag({ api }: ServerProcess, key: string) {
  await api.create("feature-flags", "feature_flag", { key, flag_type: "boolean" });
  await api.post(`feature-flags/${key}/actions/toggle?environment=production&enabled=true`);
}
const isKilled = async ({ api }: ServerProcess, key: string) =>
  (await api.get(`feature-flags/${key}`)).body.data.attributes.environments.production.killSwitch;
const boostsOf = async ({ api }: ServerProcess, logger: string) =>
  (await api.get(`boosts?filter[logger]=${logger}`)).body.data.map(({ attributes }) => attributes);

test.describe("on a phone with no script", () => {
  test.use({ javaScriptEnabled: false, viewport: { width: 375, height: 667 } });

  test("a flag is killed from its page, the list and the top bar", async ({ page, dimmer }) => {
    for (const key of ["by-page", "by-list", "by-bar"]) await createFlag(dimmer, key);
    async function kill(key: string) {
      await expect(page.getByText("Everyone gets the safe value, false (off)")).toBeVisible();
      await button(page, "Kill flag").click();
      await expect(heading(page)).toHaveText(`${key} is killed in Production`);
      expect(await isKilled(dimmer, key)).toBe(true);
    }

    await page.goto("/flags/by-page");
    await link(page, "Kill switch").click();
    await kill("by-page");
    await link(page, "Open the flag").click();
    await expect(page.getByRole("heading", { name: "Killed in Production" })).toBeVisible();
    await expect(page.getByRole("switch", { name: "Enabled in Production" })).toHaveCount(0);

    await page.goto("/flags");
    await link(page, "Kill by-list").click();
    await kill("by-list");

    await page.goto("/");
    await link(page, "Kill").click();
    await field(page, "Search flags").fill("bar");
    await button(page, "Search").click();
    await expect(page.getByRole("listitem")).toHaveCount(1);
    await page.getByRole("link", { name: "by-bar" }).click();
    await kill("by-bar");
  });

  test("a kill survives an ended session and a wrong password", async ({ page, dimmer }) => {
    await createFlag(dimmer, "late");
    await page.goto("/kill?flag=late&env=production");
    await page.getByLabel("Reason").fill("Errors & more");
    await page.context().clearCookies();
    await button(page, "Kill flag").click();

    await field(page, "Email").fill(ADMIN.email);
    await field(page, "Password").fill("a wrong guess");
    await button(page, "Sign in").click();
    await expect(page.getByText("The email address or the password is wrong.")).toBeVisible();
    await field(page, "Password").fill(ADMIN.password);
    await button(page, "Sign in").click();

    await expect(page.getByRole("alert")).toContainText("nothing was done yet");
    await expect(page.getByLabel("Reason")).toHaveValue("Errors & more");
    expect(await isKilled(dimmer, "late")).toBe(false);
    await button(page, "Kill flag").click();
    await expect(heading(page)).toHaveText("late is killed in Production");
  });

  test("a kill lands behind a proxy that forbids referrers", async ({ page, dimmer }) => {
    await createFlag(dimmer, "proxied");
    await page.route(
      "**/kill?flag=*",
      async (route) => {
        const response = await route.fetch();
        await route.fulfill({
          response,
          headers: { ...response.headers(), "referrer-policy": "no-referrer" },
        });
      },
      { times: 1 },
    );
    await page.goto("/kill?flag=proxied");
    await button(page, "Kill flag").click();
    await expect(heading(page)).toHaveText("proxied is killed in Production");
  });

  test("every Boost leads to a form, which keeps what was typed", async ({ page, dimmer }) => {
    const sdk = apiClient(dimmer.url, await dimmer.sdkKey());
    await sdk.post("loggers/bulk", {
      loggers: [{ id: "shop", level: "INFO", resolved_level: "INFO", service: "api" }],
    });
    await sdk.post("contexts/bulk", { contexts: [{ account: { key: "acme" } }] });
    await sdk.post("instances/report", {
      instance_id: "pod-one",
      service: "api",
      hostname: "host-1",
      sdk_version: "0.2.0",
      connection: "stream",
    });
    await dimmer.api.create("log_groups", "log_group", { key: "stores", name: "Stores" });
    await createFlag(dimmer, "boosted");

    for (const [path, name, target, narrowing] of [
      ["/groups", /^Boost stores/, "stores (group)", ""],
      ["/flags/boosted", /^Boost logs/, "", "Only if"],
      ["/services", /^Boost .*host-1/, "", "only in the instance pod-one"],
      ["/", /^Boost logger shop/, "shop", ""],
      ["/loggers", /^Boost shop/, "shop", ""],
    ] as const) {
      await page.goto(path);
      await page.getByRole("link", { name }).click();
      await expect(field(page, "Logger or group")).toHaveValue(target);
      await expect(page.getByRole("main")).toContainText(narrowing);
    }

    await field(page, "Level").selectOption("TRACE");
    await field(page, "Duration").selectOption("1 hour");
    await page.getByLabel("One customer").fill("acne");
    await button(page, "Boost").click();
    await expect(page.getByRole("alert")).toContainText('No service has reported "acne"');
    await page.getByLabel("One customer").fill("acme");
    await button(page, "Boost").click();
    await expect(heading(page)).toHaveText("Boosted shop to TRACE in Production");
    await expect(page.getByRole("status")).toContainText("It ends in 60 minutes");
    expect(await boostsOf(dimmer, "shop")).toMatchObject([
      { conditions: [{ attribute: "account.key", value: ["acme"] }] },
    ]);

    await page.goto("/boost?target=shop&customer=acount.key=acme");
    await button(page, "Boost").click();
    await expect(page.getByRole("main")).toContainText(/acount\.key.*Did you mean.*account\.key/i);
  });
});

test("when the boost form's code is gone, the palette leads to the plain form", async ({ page, dimmer }) => {
  await createFlag(dimmer, "stranded");
  await page.route(SCRIPTS, async (route) => {
    const response = await route.fetch();
    const isForm = (await response.text()).includes("Shown to everyone while it runs");
    await route.fulfill(isForm ? { status: 404 } : { response });
  });
  await page.goto("/flags/stranded");
  await button(page, "Search").click();
  await page.getByRole("dialog").getByRole("combobox").fill("boost");
  await page
    .getByRole("option", { name: /^Boost/ })
    .first()
    .click();
  await page.waitForURL(/\/boost\?/);
  await page.unrouteAll({ behavior: "wait" });
  await expectPageAccessible(page, "/boost");
  await page.goto("/kill?flag=stranded");
  await expectPageAccessible(page, "/kill");
});

test("a tab from before an upgrade kills, and offers to reload for a write that is gone", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "old-tab");
  await page.route("**/actions/toggleFlagAction", (route) =>
    route.continue({ url: route.request().url().replace("toggle", "renamedSince") }),
  );
  await page.goto("/flags");
  await page.getByRole("switch", { name: "old-tab in Staging" }).click();
  await expect(page.getByText("Reload the page, and try again.")).toBeVisible();
  await expect(button(page, "Reload")).toBeVisible();

  await button(page, "Kill old-tab").press("Space");
  await expect(page.getByRole("dialog")).toContainText("Everyone gets the safe value, false (off)");
  await confirm(page, "Kill flag");
  expect(await isKilled(dimmer, "old-tab")).toBe(true);
});

test("a page notices a server of another version", async ({ page, dimmer }) => {
  await createFlag(dimmer, "versioned");
  await page.goto("/flags");
  await page.evaluate(() => void (document.documentElement.dataset.version = "0.0.1"));
  await page.getByRole("switch", { name: "versioned in Staging" }).click();
  await expect(page.getByText("Dimmer has been upgraded")).toBeVisible();
});
