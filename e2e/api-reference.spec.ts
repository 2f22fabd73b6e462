import { expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { openLive } from "./support/steps";

test("the API reference finds a route and shows its body, with nothing from another host", async ({
  page,
  dimmer,
}) => {
  const origins = new Set<string>();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await openLive(page, "/api-docs");
  await expect(page.getByRole("heading", { name: "Segments" })).toBeVisible();

  await page.getByRole("searchbox", { name: "Search routes" }).fill("flags toggle");
  await expect(page.getByRole("heading", { name: "Segments" })).toBeHidden();
  await page.getByText("/api/v1/feature-flags/{id}/actions/toggle").click();
  await expect(page.getByText("API key, editor role")).toBeVisible();
  await expect(page.getByText("environment", { exact: true }).first()).toBeVisible();
  await expectPageAccessible(page, "/api-docs");
  expect([...origins]).toEqual([dimmer.url]);
});
