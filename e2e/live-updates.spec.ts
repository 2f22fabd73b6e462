import type { Page } from "@playwright/test";
import type { ServerProcess } from "@/test/support/process";
import { expect, test } from "./support/fixtures";
import { holdAnswers } from "./support/network";

const environment = "production";

function createFlag({ api }: ServerProcess, key: string, production: object = {}) {
  return api.create("feature-flags", "feature_flag", {
    key,
    flag_type: "boolean",
    environments: { production },
  });
}

function recordQueries(page: Page): string[] {
  const names: string[] = [];
  page.on("request", (request) => names.push(...(/queries\/(.+)$/.exec(request.url())?.slice(1) ?? [])));
  return names;
}

test("a flag's page follows what the flag depends on, without the snapshot", async ({ page, dimmer }) => {
  await createFlag(dimmer, "parent", { enabled: true, defaultVariantKey: "on" });
  await createFlag(dimmer, "child", { enabled: true, defaultVariantKey: "on", dependsOn: "parent" });
  const queries = recordQueries(page);
  await page.goto(`/flags/child?env=${environment}`);
  const trial = page.getByRole("region", { name: "Try it" });
  await expect(trial).toContainText("parent");
  const before = await trial.innerText();
  await dimmer.api.act("feature-flags/parent", "kill", { environment });
  await expect.poll(() => trial.innerText()).not.toBe(before);
  expect(queries).not.toContain("evaluator.snapshot");
});

test("a change that is made while a page is on its way shows in it", async ({ page, dimmer }) => {
  await createFlag(dimmer, "raced");
  await page.goto(`/flags?env=${environment}`);
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText("Live");
  const answer = await holdAnswers(page, /flags\/raced\?.*_rsc/);
  await page.getByRole("link", { name: "raced", exact: true }).click();
  await answer.answered;
  await dimmer.api.replace("feature-flags/raced", "feature_flag", { name: "Renamed meanwhile" });
  // The list shows that the tab has heard of the change.
  await expect(page.locator("table")).toContainText("Renamed meanwhile");
  answer.release();
  await expect(page.getByRole("heading", { name: "Renamed meanwhile" })).toBeVisible();
});

test("a read that died with the connection does not leave the page behind", async ({ page, dimmer }) => {
  await createFlag(dimmer, "cut-off");
  await page.clock.install();
  let onLost = () => {};
  const lost = new Promise<void>((resolve) => (onLost = resolve));
  await page.route(/queries\/flags\.detail/, () => onLost(), { times: 1 });
  await page.goto(`/flags/cut-off?env=${environment}`);
  await lost;
  await dimmer.api.replace("feature-flags/cut-off", "feature_flag", { name: "Renamed meanwhile" });
  // To the page, this is a minute without a heartbeat.
  await page.clock.fastForward("01:00");
  await expect(page.getByRole("heading", { name: "Renamed meanwhile" })).toBeVisible();
});
