import type { Page } from "@playwright/test";
import type { ServerProcess } from "@/test/support/process";
import { createFlag, storedFlag, save } from "./flags/steps";
import { ROUTES } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { expectLive, field } from "./support/steps";

const CONTROLS = "button, input, select, textarea, [role=slider], [role=tab], [role=switch], [role=button]";
const TEXT_FIELDS = "input[type=search], input[type=email], input[type=password], input:not([type])";
const SIGNED_OUT = ["/sign-in", "/join"];

/** A line on which no script arrives until the returned function is called. */
async function holdScripts(page: Page) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(/\/_next\/.*\.js/, (route) => released.then(() => route.continue()).catch(() => {}));
  return release;
}

const open = (page: Page, path: string) => page.goto(path, { waitUntil: "domcontentloaded" });

/** The controls that look enabled, and are neither in a form that the browser can send nor of the `allowed` kind. */
function ignoringPresses(page: Page, allowed: string) {
  return page
    .locator(CONTROLS)
    .filter({ visible: true })
    .evaluateAll(
      (controls, kind) =>
        controls
          .filter(
            (control) => !control.matches(`:disabled, [data-disabled], [aria-hidden], a[href], ${kind}`),
          )
          .filter((control) => !control.matches("form[action^='/'] :not([type=button])"))
          .map((control) => control.outerHTML),
      allowed,
    );
}

/** Gives each page something to show, and returns the addresses that cannot be told from a route. */
async function fill({ api }: ServerProcess): Promise<Record<string, string>> {
  const conditions = [{ attribute: "user.plan", operator: "in", value: ["pro"] }];
  const production = { enabled: true, rules: [{ id: "pro", priority: 0, conditions, variantKey: "on" }] };
  await api.create("feature-flags", "feature_flag", {
    key: "sample",
    flag_type: "boolean",
    environments: { production },
  });
  await api.create("segments", "segment", { key: "sample", conditions });
  await api.create("holdouts", "holdout", { key: "sample", percentage: 5 });
  await api.create("loggers", "logger", { key: "sample", level: "INFO" });
  await api.create("log_groups", "log_group", { key: "sample" });
  await api.create("environments", "environment", { key: "sample", protected: true });
  await api.act("feature-flags/sample", "toggle", { environment: "sample", enabled: true });
  const [request] = (await api.get("change-requests")).body.data;
  const { link } = (await api.create("users", "user", { email: "new@example.com", role: "editor" }))
    .attributes;
  return { "/approvals/[id]": `/approvals/${request?.id}`, "/join": link };
}

test("with scripts held back, each control of each page is disabled, needs no script, or keeps its text", async ({
  page,
  dimmer,
}) => {
  test.slow();
  const paths = await fill(dimmer);
  const tabs = ["variants", "compare", "history", "settings"].map((tab) => `/flags/[key]?tab=${tab}`);
  // /setup is gone once there is an admin, and has the form of /join.
  const signedIn = [...ROUTES, ...tabs].filter((route) => ![...SIGNED_OUT, "/setup"].includes(route));

  for (const route of [...signedIn, ...SIGNED_OUT]) {
    await test.step(route, async () => {
      if (SIGNED_OUT.includes(route)) await page.context().clearCookies();
      const release = await holdScripts(page);
      const response = await open(page, paths[route] ?? route.replace("[key]", "sample"));
      expect(response?.status()).toBe(200);
      expect(await ignoringPresses(page, TEXT_FIELDS)).toEqual([]);

      const typedIn = page.locator(`:is(${TEXT_FIELDS}):read-write`).filter({ visible: true });
      const fields = await typedIn.elementHandles();
      for (const one of fields) await one.fill("early");
      if (fields.length > 0) {
        release();
        // Next adds this element once a page has hydrated. The dashboard's pages go on to connect.
        await expect(page.locator("next-route-announcer")).toBeAttached();
        if (await field(page, "Connection").count()) await expectLive(page);
        for (const one of fields) await expect.poll(() => one.inputValue()).toBe("early");
      }
      await page.unrouteAll();
    });
  }
});

test("text that is typed early filters the list, and a choice waits until it reaches the draft", async ({
  page,
  dimmer,
}) => {
  await createFlag(dimmer, "wanted");
  await createFlag(dimmer, "other");
  const releaseList = await holdScripts(page);
  await open(page, "/flags");
  await field(page, "Search flags").fill("want");
  await expect(page.getByRole("row", { name: "other" })).toBeVisible();
  releaseList();
  await expect(page.getByRole("row", { name: "other" })).toBeHidden();
  await expect(page.getByRole("row", { name: "wanted" })).toBeVisible();
  await expect(page).toHaveURL(/q=want/);
  await expect(field(page, "Search flags")).toBeFocused();

  const releaseFlag = await holdScripts(page);
  await open(page, "/flags/wanted");
  await expect(field(page, "Everyone else gets")).toBeDisabled();
  releaseFlag();
  await field(page, "Everyone else gets").selectOption("on");
  await save(page);
  expect((await storedFlag(dimmer, "wanted")).environments.production.defaultVariantKey).toBe("on");

  await page.goto("/flags/new");
  await expect(field(page, "Name")).toBeFocused();
});
