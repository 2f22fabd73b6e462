import { createFlag, evaluator, storedFlag } from "./flags/steps";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, field, openLive } from "./support/steps";

test("the list filters, toggles, kills and stays live", async ({ page, dimmer }) => {
  await openLive(page, "/flags?tag=shop");
  await expectAccessible(page);
  const rules = [{ variantKey: "on", rolloutPercentage: 25 }];
  await createFlag(dimmer, "cart", { tags: ["shop"], owner: "web", environments: { production: { rules } } });
  await createFlag(dimmer, "wishlist", { tags: ["shop"] });
  const cart = page.getByRole("row", { name: /cart/ });
  await expect(cart).toContainText("off for everyone");

  await page.getByRole("switch", { name: "cart in Production" }).click();
  await expect(cart).toContainText("on 25%, off 75%");
  await dimmer.api.act("feature-flags/wishlist", "toggle", { environment: "staging" });
  await expect(page.getByRole("switch", { name: "wishlist in Staging" })).toBeChecked();

  const keys = page.getByRole("table").getByRole("link");
  await field(page, "Owner").selectOption("web");
  await expect(keys).toHaveText(["cart"]);
  await expect(page).toHaveURL(/owner=web/);
  await field(page, "Type").selectOption("json");
  await button(page, "Clear the filters").click();
  await field(page, "Search flags").pressSequentially("wish");
  await expect(keys).toHaveText(["wishlist"]);

  await button(page, "Kill wishlist").click();
  await button(page, "Kill flag").click();
  await expect(page.getByRole("row", { name: /wishlist/ })).toContainText("Killed");
  expect((await (await evaluator(dimmer))("wishlist")).reason).toBe("kill_switch");
  await expectPageAccessible(page, "/flags");
});

test("a toggle shows at once, and goes back when it fails", async ({ page, dimmer }) => {
  await createFlag(dimmer, "flaky");
  await openLive(page, "/flags?q=flaky");
  const toggle = page.getByRole("switch", { name: "flaky in Production" });
  let fail = () => {};
  const failing = new Promise<void>((resolve) => (fail = resolve));
  await page.route("**/api/dashboard/actions/*", (route) => failing.then(() => route.abort()));
  await toggle.click();
  await expect(toggle).toBeChecked();
  fail();
  await expect(page.getByText("The server did not answer")).toBeVisible();
  await expect(toggle).not.toBeChecked();
  expect((await storedFlag(dimmer, "flaky")).environments.production.enabled).toBe(false);
});

test("5,000 flags come a page at a time, and search reaches them all", async ({ page, dimmer }) => {
  const variants = [{ key: "off", value: false }];
  const flags = Array.from({ length: 5000 }, (_, i) => ({
    key: `many-${i + 1}`,
    type: "boolean",
    variants,
    defaultVariantKey: "off",
  }));
  expect((await dimmer.api.post("import", { dimmer: 1, flags })).status).toBe(200);
  await openLive(page, "/flags?q=many");
  const keys = page.getByRole("table").getByRole("link");
  await expect(page.getByText("5,000 flags")).toBeVisible();
  await expect(keys).toHaveCount(50);
  await button(page, "Next page").click();
  await expect(keys.first()).toHaveText("many-51");
  await field(page, "Search flags").fill("many-4999");
  await expect(keys).toHaveText(["many-4999"]);
  await keys.click();
  await expect(page.getByRole("heading", { name: "many-4999" })).toBeVisible();
});
