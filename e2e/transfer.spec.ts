import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { evaluatorLink } from "@/components/links/evaluator";
import { editRule, save } from "./flags/steps";
import { expectAccessible, expectPageAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button, field, openLive } from "./support/steps";

const flagFile = (key: string, production: object) =>
  JSON.stringify(
    {
      dimmer: 1,
      flags: [
        {
          key,
          type: "boolean",
          variants: [
            { key: "on", value: true },
            { key: "off", value: false },
          ],
          defaultVariantKey: "off",
          environments: { production },
        },
      ],
    },
    null,
    2,
  );

async function upload(page: Page, name: string, buffer: Buffer) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose a file" }).click();
  await (await chooser).setFiles({ name, mimeType: "application/json", buffer });
}

test.beforeEach(({ page }) => openLive(page, "/transfer"));

test("an Unleash file saved on Windows is reviewed, applied and exported", async ({ page, dimmer }) => {
  const features = [
    {
      name: "new-search",
      enabled: true,
      strategies: [{ name: "userWithId", parameters: { userIds: "u1, u2" } }],
    },
    { name: "moon", enabled: true, strategies: [{ name: "<b>byMoonPhase</b>" }] },
  ];
  await page.getByLabel("Environment for").selectOption("staging");
  await upload(page, "features.json", Buffer.from(`\uFEFF${JSON.stringify({ features })}\r\n`, "utf16le"));

  await expect(page.getByRole("list", { name: "Changes" })).toContainText("userId is one of u1, u2");
  await expect(page.getByRole("list", { name: "Not carried over" })).toContainText(
    /moon in staging: .*<b>byMoonPhase<\/b>/,
  );
  await expect(page.getByRole("list", { name: "Notes" })).toContainText("keep Unleash's buckets");
  expect((await dimmer.api.get("feature-flags/new-search")).status).toBe(404);
  await expectPageAccessible(page, "/transfer");

  await page.getByRole("button", { name: "Apply 2 changes" }).click();
  await expect(page.getByText("Imported 2 changes")).toBeVisible();
  const { body } = await dimmer.api.post("feature-flags/evaluate?environment=staging", {
    context: { userId: "u2" },
  });
  expect(body.results).toMatchObject({ "new-search": { value: true }, moon: { reason: "disabled" } });

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download YAML" }).click();
  const file = await readFile(await (await download).path());
  expect(file.toString()).toBe((await dimmer.api.get("export?format=yaml")).body);
  await page.getByLabel("Environment for").selectOption("");
  await upload(page, "dimmer.yaml", file);
  await expect(page.getByText("Nothing changes.")).toBeVisible();
});

test("an imported rollout shows its buckets, and keeps them when it is raised", async ({ page }) => {
  const constraints = [{ contextName: "plan", operator: "IN", values: ["pro"] }];
  const strategy = { name: "flexibleRollout", parameters: { rollout: "25", groupId: "f" }, constraints };
  const file = {
    features: [{ name: "moved" }],
    featureStrategies: [{ featureName: "moved", environment: "live", ...strategy }],
    featureEnvironments: ["live", "qa"].map((environment) => ({
      featureName: "moved",
      environment,
      enabled: true,
    })),
  };
  await page.getByLabel("Or paste").fill(JSON.stringify(file));
  await page.getByLabel("Environment for").selectOption({ label: "Pair the file's with these…" });
  await page.getByLabel("Pairs").fill("live=production");
  await button(page, "Preview changes").click();
  await expect(page.getByRole("list", { name: "Changes" })).toContainText("25%, in Unleash's buckets");
  await button(page, "Apply 1 change").click();
  await expect(page.getByText("Imported 1 change")).toBeVisible();

  await openLive(page, "/flags/moved");
  const rule = await editRule(page, 1);
  await expect(rule).toContainText("Unleash's buckets (group “f”)");
  await button(page, "Use Dimmer's own").click();
  await expect(rule).toContainText("the groups are drawn anew");
  await button(page, "Keep Unleash's buckets").click();
  await field(page, "Rollout percentage").fill("60.5");
  await expect(rule).toContainText("this reaches 60%");
  await expectAccessible(page);
  await save(page, "raised the rollout from 25% to 60.5%");

  const contexts = [{ targetingKey: "u1", properties: { plan: "pro" } }];
  await openLive(page, evaluatorLink({ flag: "moved", contexts }));
  const steps = page.getByRole("list", { name: "Steps" });
  await expect(steps).toContainText(/actual: "pro".*buckets below 60.*Drawn in Unleash's buckets/s);
  await expectAccessible(page);
});

test("an error names its line, and the pasted text stays", async ({ page }) => {
  const text = flagFile("broken", { holdoutId: "gone" });
  await page.getByLabel("Or paste").fill(text);
  await page.getByRole("button", { name: "Preview changes" }).click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText(
    /Line 20, column \d+.*There is no holdout "gone"/,
  );
  await expect(page.getByLabel("Or paste")).toHaveValue(text);
  await expectAccessible(page);
});

test("a change made during the review is shown before it is overwritten", async ({ page, dimmer }) => {
  await dimmer.api.post("import", flagFile("raced", {}));
  await page.getByLabel("Or paste").fill(flagFile("raced", { defaultVariantKey: "on" }));
  await page.getByRole("button", { name: "Preview changes" }).click();
  const apply = page.getByRole("button", { name: "Apply 1 change" });
  await expect(apply).toBeVisible();

  await dimmer.api.act("feature-flags/raced", "toggle", { environment: "production" });
  await apply.click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("changed since the preview");
  await expect(page.getByRole("list", { name: "Changes" })).toContainText(/turned off in production/i);
  await apply.click();
  await expect(page.getByText("Imported 1 change")).toBeVisible();
});
