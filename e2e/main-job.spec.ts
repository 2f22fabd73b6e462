import { save } from "./flags/steps";
import { expect, test } from "./support/fixtures";
import { button, field, openLive } from "./support/steps";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a running service follows what is changed in the browser, through a restart of the server", async ({
  page,
  dimmer,
  startService,
  terminal,
}) => {
  test.slow();
  const dialog = page.getByRole("dialog");
  const toggle = page.getByRole("switch", { name: "new-checkout in Production" });

  await test.step("create a flag, and enable it in production at 25%", async () => {
    await openLive(page, "/flags/new");
    await field(page, "Name").fill("New checkout");
    await button(page, "Create flag").click();
    await page.getByRole("switch", { name: "Enabled in Production" }).click();
    await button(page, "Add rollout").click();
    await field(page, "Rollout percentage").fill("25");
    await save(page, "25%");
  });

  const sdkKey = await test.step("create an SDK key, and paste the commands that come with it", async () => {
    await openLive(page, "/keys?env=production");
    await button(page, "New SDK key").click();
    await field(dialog, "Name").fill("Checkout");
    await button(dialog, "Create key").click();
    const copy = async (title: string) => {
      await button(dialog, `Copy ${title}`).click();
      return page.evaluate(() => navigator.clipboard.readText());
    };
    await terminal.paste(await copy("Install the SDK"));
    expect(await terminal.paste(await copy("Run it"))).toEqual({
      stdout: expect.stringMatching(/^new-checkout is (true|false)\n$/),
      stderr: "",
    });
    return copy("Secret");
  });

  const service = startService(sdkKey, { REQUEST_INTERVAL_MS: "100" });
  const lastChange = () =>
    service.lines().findLast(({ msg, flag }) => msg === "flag changed" && flag === "new-checkout");
  const debugLoggers = () => [
    ...new Set(
      service
        .lines()
        .filter(({ level }) => level === "debug")
        .map(({ name }) => name),
    ),
  ];

  const rollout = await test.step("the service gets the flag, and its loggers appear", async () => {
    await openLive(page, "/loggers");
    await service.waitFor(/service started.*\n/);
    await expect(button(page, "app.payments")).toBeVisible();
    await expect(button(page, "sqlalchemy.engine")).toBeVisible();
    const { flags } = service.lines().find(({ msg }) => msg === "service started");
    // The rule's id is new on each run, so which of the 24 sample users are inside it varies.
    expect(flags["new-checkout"].reasons.default).toBeGreaterThan(0);
    return flags["new-checkout"];
  });

  await test.step("toggle the flag, and kill it", async () => {
    await openLive(page, "/flags");
    await toggle.click();
    await expect.poll(() => lastChange()?.reasons).toEqual({ disabled: 24 });
    await toggle.click();
    await expect.poll(lastChange).toMatchObject(rollout);
    await button(page, "Kill new-checkout").click();
    await button(dialog, "Kill flag").click();
    await expect.poll(() => lastChange().reasons).toEqual({ kill_switch: 24 });
  });

  await test.step("put a logger in a group, and set the group to DEBUG", async () => {
    await openLive(page, "/groups");
    await button(page, "New group").first().click();
    await dialog.getByLabel("Name").fill("Databases");
    await button(dialog, "Create group").click();
    await button(page, "Databases").click();
    await page.getByLabel("Loggers to add").fill("sqlalchemy.engine");
    await page.keyboard.press("Enter");
    await button(page, "Add").click();
    await button(page, "Move").click();
    await expect(page.getByRole("list", { name: "Members" })).toContainText("sqlalchemy.engine");
    await button(page.getByRole("dialog", { name: "Databases" }), "Close").click();

    expect(debugLoggers()).toEqual([]);
    await page.getByRole("button", { name: "production level of databases:" }).click();
    await page.getByRole("menuitemradio", { name: "DEBUG" }).click();
    await button(dialog, "Save").click();
    await expect.poll(debugLoggers).toEqual(["sqlalchemy.engine"]);
  });

  await test.step("the evaluator answers for a typed context", async () => {
    await openLive(page, "/evaluator");
    await page.getByRole("radio", { name: "JSON" }).click();
    await page.getByLabel("Context as JSON").fill('{"user": {"key": "typed-in"}}');
    await expect(page.getByRole("button", { name: "new-checkout for typed-in:" })).toContainText(
      /off.*kill/i,
    );
    await page.getByRole("radio", { name: "Loggers" }).click();
    await expect(page.getByRole("button", { name: "sqlalchemy.engine for typed-in:" })).toContainText(
      "DEBUG",
    );
  });

  await test.step("stop and start the server: nothing is lost, and the service catches up", async () => {
    const before = (await dimmer.api.get("export")).body;
    expect(await dimmer.stop()).toBe(0);
    await dimmer.start();
    expect((await dimmer.api.get("export")).body).toEqual(before);
    await openLive(page, "/flags/new-checkout");
    await button(page, "Release").click();
    await button(dialog, "Release").click();
    await expect.poll(lastChange).toMatchObject(rollout);
  });
});
