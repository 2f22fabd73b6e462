import type { Page } from "@playwright/test";
import { signContext } from "@/sdk/src/internal/browser/sign-context";
import { PRO_ONLY, test } from "./browser/support";
import { expectAccessible } from "./support/accessibility";
import { expect } from "./support/fixtures";
import { openLive } from "./support/steps";

declare const probe: any;

const PRO = { user: { key: "u1", plan: "pro" } };
const BULK = /\/ofrep\/v1\/evaluate\/flags/;

/** Settles once the page has connected to the stream and made the check that follows. */
const settled = (page: Page) => page.waitForResponse((response) => response.url().includes("flagConfigEtag"));
const show = (page: Page, props: object) => page.evaluate((given) => probe.show(given), props);
const expectFlags = (page: Page, flags: object) =>
  expect(page.getByLabel("Flags")).toHaveText(JSON.stringify(flags));

test.describe("the example page", () => {
  test("arrives with its user's flags, never flickers, and follows a change", async ({
    page,
    site,
    shop,
  }) => {
    await site.addFlag("new-checkout", PRO_ONLY);
    await site.addFlag("pricing-experiment", {}, { client_visible: false });
    const url = await shop();
    await page.addInitScript(() => {
      const seen = ((window as any).seen = new Set());
      const note = () =>
        document.querySelector("h2")?.textContent && seen.add(document.querySelector("h2")!.textContent);
      new MutationObserver(note).observe(document, { subtree: true, childList: true, characterData: true });
    });
    const [response] = await Promise.all([page.goto(`${url}/?as=pro`), settled(page)]);
    expect(await response!.text()).toContain("One-click checkout");
    expect(await page.evaluate(() => [...(window as any).seen])).toEqual(["One-click checkout"]);
    await expect(page.getByRole("row", { name: "pricing-experiment" })).toContainText("missing or hidden");

    await site.toggle("new-checkout", false);
    await expect(page.getByRole("heading", { level: 2 })).toHaveText("Classic checkout");
    await site.toggle("new-checkout", true);
    await expect(page.getByRole("heading", { level: 2 })).toHaveText("One-click checkout");
    for (const name of ["free", "guest"]) {
      await Promise.all([page.getByRole("link", { name }).click(), settled(page)]);
      await expect(page.getByRole("heading", { level: 2 })).toHaveText("Classic checkout");
    }
  });

  test("renews a signed context that has expired", async ({ page, site, shop }) => {
    await site.addFlag("new-checkout", { ...PRO_ONLY, enabled: false });
    await Promise.all([page.goto(`${await shop({ SIGNATURE_SECONDS: "2" })}/?as=pro`), settled(page)]);
    const renewals: string[] = [];
    page.on(
      "request",
      (request) => request.url().includes("/signed-context") && renewals.push(request.url()),
    );
    await expect(async () => {
      await site.toggle("new-checkout", false);
      await site.toggle("new-checkout", true);
      expect(renewals).not.toEqual([]);
    }).toPass();
    await expect(page.getByRole("heading", { level: 2 })).toHaveText("One-click checkout");
    await expect(page.getByRole("status")).toHaveText("Flags are live.");
  });
});

test.describe("the hooks", () => {
  test.beforeEach(({ probe: _opened }) => {});

  test("give the same object whatever the order of keys, and render only for what they read", async ({
    page,
    site,
  }) => {
    await site.addFlag(
      "a",
      {},
      { flag_type: "json", variants: [{ key: "v", value: { n: [1] } }], default_variant_key: "v" },
    );
    await site.addFlag("b", { defaultVariantKey: "on" });
    const props = { ...site.source, initialFlags: { a: { n: [1] }, b: true } };
    await Promise.all([show(page, { ...props, keys: ["a", "b"] }), settled(page)]);
    await show(page, { ...props, keys: ["b", "a", "b"] });
    const counts = () => page.evaluate(() => [probe.results.size, probe.renders.single]);
    const [results, renders] = await counts();
    expect(results).toBe(1);

    await site.toggle("b", false);
    await expectFlags(page, { a: { n: [1] }, b: false });
    await expect.poll(counts).toEqual([2, renders]);
  });

  test("follow the visitor, and drop an answer for the one before", async ({ page, site }) => {
    await site.addFlag("pro", PRO_ONLY);
    const guest = { ...site.source, keys: ["pro"], distinctId: "u1" };
    const member = { ...guest, signedContext: signContext(PRO, { secret: site.secret }) };
    await Promise.all([show(page, guest), settled(page)]);
    await expectFlags(page, { pro: false });
    await Promise.all([show(page, member), settled(page)]);
    await expectFlags(page, { pro: true });

    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    const isGuests = (request: { postData(): string | null }) =>
      request.postData()?.includes("signedContext") === false;
    await page.route(BULK, async (route) => {
      if (isGuests(route.request())) await released;
      await route.continue();
    });
    await Promise.all([show(page, guest), page.waitForRequest(isGuests)]);
    await expect(page.getByLabel("Status")).toHaveText("loading");
    await Promise.all([show(page, member), settled(page)]);
    const late = page.waitForEvent("requestfinished", isGuests);
    const results = () => page.evaluate(() => probe.results.size);
    await expectFlags(page, { pro: true });
    const resultsBefore = await results();
    release();
    await late;
    // One more round trip, by which time the late answer has been read.
    await Promise.all([page.waitForResponse(BULK), page.evaluate(() => dispatchEvent(new Event("online")))]);
    expect(await results()).toBe(resultsBefore);
    await expectFlags(page, { pro: true });
  });

  test("keep their values through an outage, and catch up after it", async ({ page, site, dimmer }) => {
    await site.addFlag("kept", { defaultVariantKey: "on" });
    await Promise.all([show(page, { ...site.source, keys: ["kept"] }), settled(page)]);
    await dimmer.stop();
    await page.evaluate(() => dispatchEvent(new Event("online")));
    await expect(page.getByLabel("Status")).toHaveText("error");
    await expectFlags(page, { kept: true });
    await dimmer.start();
    await site.toggle("kept", false);
    await expectFlags(page, { kept: false });
    expect(await page.evaluate(() => probe.errors.length)).toBe(1);
  });

  test("give up the stream while the tab is hidden, and catch up when it is shown", async ({
    page,
    site,
  }) => {
    await site.addFlag("paused", { defaultVariantKey: "on" });
    await Promise.all([show(page, { ...site.source, keys: ["paused"] }), settled(page)]);
    const setHidden = (value: boolean) =>
      page.evaluate((hidden) => {
        Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
      }, value);
    const closed = page.waitForEvent("requestfailed", (request) =>
      request.url().includes("/ofrep/v1/events"),
    );
    await Promise.all([setHidden(true), closed]);
    await site.toggle("paused", false);
    await Promise.all([setHidden(false), settled(page)]);
    await expectFlags(page, { paused: false });
  });

  test("refuse an SDK key, and say why a context is refused", async ({ page, site }) => {
    await show(page, { ...site.source, clientKey: site.sdkKey, keys: ["a"] });
    await expect(page.getByLabel("Status")).toHaveText("error");
    await show(page, {
      ...site.source,
      signedContext: signContext(PRO, { secret: "sig_live_other" }),
      keys: ["a"],
    });
    await expect
      .poll(() => page.evaluate(() => probe.errors))
      .toEqual([expect.stringContaining("must be a client key"), expect.stringContaining("not signed with")]);
  });
});

test("OpenFeature's web provider reads a signed context, and follows the stream", async ({
  page,
  site,
  probe: _opened,
}) => {
  await site.addFlag("web", PRO_ONLY);
  const connect = page.evaluate(async ({ url, clientKey }) => {
    const provider = new probe.OFREPWebProvider({ baseUrl: url, headers: [["X-API-Key", clientKey]] });
    await probe.OpenFeature.setProviderAndWait(provider, { targetingKey: "u1", user: { plan: "pro" } });
  }, site.source);
  const [, check] = await Promise.all([connect, settled(page)]);
  expect(check.status()).toBe(304);
  const read = () => page.evaluate(() => probe.OpenFeature.getClient().getBooleanDetails("web", false));
  expect(await read()).toMatchObject({ value: false, reason: "STATIC" });

  const signedContext = signContext(PRO, { secret: site.secret });
  await page.evaluate((context) => probe.OpenFeature.setContext(context), {
    targetingKey: "u1",
    signedContext,
  });
  await expect.poll(read).toMatchObject({ value: true, reason: "TARGETING_MATCH" });
  await site.toggle("web", false);
  await expect.poll(read).toMatchObject({ value: false, reason: "DISABLED" });
});

test("an admin creates, rotates and deletes a signing secret", async ({ page, dimmer }) => {
  const key = await dimmer.api.create("api-keys", "api_key", {
    name: "page",
    key_type: "CLIENT",
    environment: "staging",
  });
  async function works(secret: string) {
    const data = { context: { signedContext: signContext(PRO, { secret }) } };
    const headers = { "x-api-key": key.attributes.key };
    return (await page.request.post("/ofrep/v1/evaluate/flags", { data, headers })).ok();
  }
  const section = page
    .getByRole("region", { name: "Signing secrets" })
    .getByRole("listitem", { name: "Staging" });
  const dialog = page.getByRole("dialog");
  async function takeSecret() {
    const secret = (await dialog.getByText(/^sig_live_\w+$/).textContent())!;
    await dialog.getByRole("button", { name: "Done" }).click();
    await expect(section).toContainText(`…${secret.slice(-4)}`);
    return secret;
  }

  await openLive(page, "/keys");
  await section.getByRole("button", { name: "Create signing secret" }).click();
  await expect(dialog).toContainText("not shown again");
  await expectAccessible(page);
  const first = await takeSecret();

  await section.getByRole("button", { name: "Rotate" }).click();
  await dialog.getByRole("button", { name: "Rotate" }).click();
  const second = await takeSecret();
  expect([await works(first), await works(second)]).toEqual([true, true]);
  await expectAccessible(page);

  await section.getByRole("button", { name: "End grace now" }).click();
  await dialog.getByRole("button", { name: "End grace" }).click();
  await expect(page.getByText("The old secret works for")).toBeHidden();
  expect([await works(first), await works(second)]).toEqual([false, true]);

  await section.getByRole("button", { name: "Delete" }).click();
  await dialog.getByRole("button", { name: "Delete" }).click();
  await expect(section).toContainText("None yet");
  expect(await works(second)).toBe(false);
});
