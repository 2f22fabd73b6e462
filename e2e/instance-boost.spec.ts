import { apiClient } from "@/test/support/api-client";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, openLive } from "./support/steps";

test("one instance is boosted from the list of instances, which shows its clock", async ({
  page,
  dimmer,
}) => {
  const sdk = apiClient(dimmer.url, await dimmer.sdkKey());
  for (const [host, sdk_version, clock_skew_ms] of [
    ["pod-a", "0.2.0", 1_200_000],
    ["pod-b", "0.2.0", 0],
    ["pod-c", "0.1.0", undefined],
  ]) {
    const instance = { instance_id: `id-${host}`, hostname: host, service: "mailer", connection: "stream" };
    await sdk.post("instances/report", { ...instance, sdk_version, clock_skew_ms });
  }
  const loggers = ["Mail::Queue", "Mail::Smtp"].map((id) => ({ id, level: "WARN", service: "mailer" }));
  await sdk.post("loggers/bulk", { loggers });

  await openLive(page, "/services");
  const instances = page.getByRole("table", { name: "Instances" });
  await expect(instances.getByText(/^Clock/)).toHaveText(["Clock 20 minutes ahead"]);
  await expect(instances.getByRole("button", { name: /^Boost/ })).toHaveCount(2);
  await expectAccessible(page);
  await button(instances, "Boost pod-a · id-pod-a").click();
  const dialog = page.getByRole("dialog", { name: "Boost logging" });
  await dialog.getByRole("button", { name: "Mail::Queue" }).click();
  await expect(dialog).toContainText("Raises 1 logger in one instance of mailer.");
  await expect(dialog.getByRole("option", { name: /pod-c/ })).toBeDisabled();
  await expectAccessible(page);
  await button(dialog, "Boost for 15 minutes").click();

  await expect(page.getByRole("region", { name: "Active boosts" })).toContainText(
    /Mail::Queue.*Only in instance id-pod-a of mailer/,
  );
  expect((await dimmer.api.get("boosts")).body.data[0].attributes).toMatchObject({
    logger: "mail..queue",
    instance: "id-pod-a",
  });
  await openLive(page, "/loggers");
  const rowOf = (name: string) =>
    page.getByRole("listitem").filter({ has: page.getByRole("button", { name, exact: true }) });
  await expect(rowOf("Mail::Queue")).toContainText("boosted for some");
  await expect(rowOf("Mail")).toContainText("above 2 loggers");
});
