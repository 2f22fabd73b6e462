import { Webhook } from "standardwebhooks";
import { startServerProcess } from "@/test/support/process";
import { ALLOW_LOOPBACK, startReceiver } from "@/test/support/receiver";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { test as base, expect } from "./support/fixtures";
import { openLive } from "./support/steps";

const test = base.extend({
  async dimmer({}, provide) {
    const server = await startServerProcess(ALLOW_LOOPBACK);
    await provide(server);
    await server.close();
  },
});

test("an admin adds a webhook, tests it, and retries what failed", async ({ page }) => {
  const receiver = await startReceiver();
  receiver.answers.set("/hook", (response) => response.writeHead(500).end());
  await openLive(page, "/webhooks");
  await page.getByRole("button", { name: "New webhook" }).click();
  await page.getByLabel("Name").fill("Releases");
  await page.getByRole("checkbox", { name: "Production" }).check();
  await page.getByLabel("URL").fill(`${receiver.url.replace("127.0.0.1", "[::1]")}/hook`);
  await page.getByRole("button", { name: "Create webhook" }).click();
  await expect(page.getByText("::1 is a private or loopback address")).toBeVisible();
  await expectAccessible(page);

  await page.getByLabel("URL").fill(`${receiver.url}/hook`);
  await page.getByRole("button", { name: "Create webhook" }).click();
  const secret = await page.getByText(/^whsec_/).innerText();
  await page.getByRole("button", { name: "Done" }).click();
  const row = page.getByRole("listitem", { name: "Releases" });
  await expect(row).toContainText("Changes in production");

  await row.getByRole("button", { name: "Send test" }).click();
  const log = page.getByRole("list", { name: "Deliveries" });
  await expect(log).toContainText("Answered 500.");
  await expectAccessible(page);
  // The server retries by itself after five seconds, which would race the button, and then not for a minute.
  await expect(log).toContainText("2 attempts");
  receiver.answers.set("/hook", (response) => response.writeHead(410).end());
  await log.getByRole("button", { name: "Retry now" }).click();
  await expect(log).toContainText("Failed");
  receiver.answers.clear();
  await page.keyboard.press("Escape");
  await expect(row).toContainText("The receiver answered 410 Gone.");
  await row.getByRole("button", { name: "More for Releases" }).click();
  await page.getByRole("menuitem", { name: "Resume" }).click();
  await expect(row).not.toContainText("Paused");
  await row.getByRole("button", { name: "Deliveries" }).click();
  await log.getByRole("button", { name: "Retry now" }).click();
  await expect(log).toContainText("Delivered");
  const { body, headers } = receiver.at("/hook").at(-1)!;
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "webhook.test" });

  await page.keyboard.press("Escape");
  await expectPageAccessible(page, "/webhooks");
  await row.getByRole("button", { name: "More for Releases" }).click();
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("No webhooks yet")).toBeVisible();
  receiver.close();
});
