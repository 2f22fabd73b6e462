import { apiClient } from "@/test/support/api-client";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, field } from "./support/steps";

// First in the file, as it needs a new installation.
test("Home leads from nothing to a service that has read the new flag", async ({ page, terminal }) => {
  await page.goto("/?env=staging");
  const steps = page.getByRole("region", { name: "Get started" });
  await field(steps, "Flag key").fill("not a key");
  await button(steps, "Create flag").click();
  await expect(steps.getByRole("alert")).toBeVisible();
  await field(steps, "Flag key").fill("dark-mode");
  await button(steps, "Create flag").click();
  await expect(steps.getByRole("link", { name: "dark-mode" })).toBeVisible();
  await button(steps, "Create a key for Staging").click();
  await expect(steps).toContainText("DIMMER_SDK_KEY=sdk_live_");
  await expectAccessible(page);

  const [install, run] = await steps.locator("pre").allInnerTexts();
  await terminal.paste(install);
  await expect(steps.getByRole("img", { name: "Done" })).toHaveCount(2);
  expect(await terminal.paste(run)).toEqual({ stdout: "dark-mode is false\n", stderr: "" });
  await expect(steps).toContainText("Your service my-service has just read dark-mode in staging.");
  expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain("sdk_live");

  await steps.getByRole("link", { name: "Open the flag" }).click();
  await page.getByRole("tab", { name: "Code" }).click();
  await expect(page.locator("pre").first()).toHaveText(install);
});

test("the palette finds rotation, on one page with every kind of key", async ({ page, dimmer }) => {
  for (const [name, key_type, environment] of [
    ["Checkout", "SDK", "production"],
    ["Web shop", "CLIENT", "staging"],
  ])
    await dimmer.api.create("api-keys", "api_key", { name, key_type, environment });
  await dimmer.api.create("signing-secrets", "signing_secret", { environment: "development" });

  await page.goto("/flags");
  await page.getByRole("button", { name: /^Search/ }).click();
  await page.getByRole("combobox").fill("rotate");
  await page.getByRole("option", { name: "Rotate a key or secret" }).click();
  const section = (name: string) => page.getByRole("region", { name, exact: true });
  await expect(section("SDK keys").getByRole("row", { name: "Checkout" })).toContainText("Production");
  await expect(section("Client keys").getByRole("row", { name: "Web shop" })).toContainText("Staging");
  await expect(section("API keys").getByRole("row", { name: "Bootstrap" })).toContainText("Admin");
  await expect(button(section("Signing secrets"), "Rotate")).toHaveCount(1);

  await page.goto("/api-keys?env=staging&new=CLIENT");
  await expect(page).toHaveURL(/\/keys\?/);
  const dialog = page.getByRole("dialog");
  await expect(field(dialog, "Environment")).toHaveValue("staging");
  await field(dialog, "Name").fill("Preview");
  await field(dialog, "Environment").selectOption("development");
  await button(dialog, "Create key").click();
  const secret = await dialog.getByText(/^pk_live_\w+$/).innerText();
  expect((await apiClient(dimmer.url, secret).get("key")).body).toMatchObject({ environment: "development" });
});
