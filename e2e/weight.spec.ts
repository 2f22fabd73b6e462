import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { button } from "./support/steps";

const CHUNKS = ".next/static/chunks";
const SCRIPTS = /\/_next\/static\/.*\.js/;

/** A text that only this library has, and that minifying keeps. */
const LIBRARIES = {
  zod: "$ZodError",
  RE2: "missing closing ]",
  "JSON Logic": "Unknown Operator",
  "the CSV reader": "UndetectableDelimiter",
};

function librariesIn(files: string[]): string[] {
  const code = files.map((file) => readFileSync(join(CHUNKS, file), "utf8")).join();
  return Object.entries(LIBRARIES).flatMap(([name, text]) => (code.includes(text) ? [name] : []));
}

/** The page has hydrated, so it has every script that it starts with. */
async function open(page: Page, path: string) {
  await page.goto(path);
  await expect(button(page, "More actions")).toBeEnabled();
}

test("the busiest pages start without the heavy libraries", async ({ page, dimmer, request }) => {
  expect(librariesIn(readdirSync(CHUNKS).filter((file) => file.endsWith(".js")))).toEqual(
    Object.keys(LIBRARIES),
  );
  await dimmer.api.create("feature-flags", "feature_flag", { key: "light", flag_type: "boolean" });
  for (const path of ["/sign-in", "/", "/flags", "/flags/light"]) {
    const response = await (path === "/sign-in" ? request : page.request).get(path, { maxRedirects: 0 });
    expect(response.status()).toBe(200);
    const files = [...new Set((await response.text()).match(/(?<=static\/chunks\/)[\w.~-]+\.js/g))];
    expect(files).not.toEqual([]);
    expect(librariesIn(files), path).toEqual([]);
  }
});

test("a part whose code cannot be loaded says so, loses no edit, and can be tried again", async ({
  page,
  dimmer,
}) => {
  await dimmer.api.create("feature-flags", "feature_flag", { key: "offline", flag_type: "boolean" });
  await open(page, "/flags/offline");
  await page.route(SCRIPTS, (route) => route.abort());
  await button(page, "Add rollout").click();
  const rule = page.getByRole("listitem", { name: "Rule 1" });
  await expect(rule.getByRole("alert")).toContainText("This part of the page could not be loaded");
  await expectAccessible(page);

  await page.unroute(SCRIPTS);
  await button(rule, "Try again").click();
  await expect(rule.getByLabel("Serve")).toBeVisible();
  await expect(page.getByRole("region", { name: "Unsaved changes" })).toBeVisible();
});

test("a press on a part that is still loading shows that it was heard", async ({ page, dimmer }) => {
  await dimmer.api.create("feature-flags", "feature_flag", { key: "slow", flag_type: "boolean" });
  await open(page, "/flags/slow");
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(SCRIPTS, (route) => released.then(() => route.continue()));

  await page.getByRole("tab", { name: "Variants" }).click();
  await expect(
    page.getByRole("tabpanel", { name: "Variants" }).getByRole("status", { name: "Loading" }),
  ).toBeVisible();
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: "Duplicate" }).click();
  await expect(page.getByText("Opening…")).toBeVisible();
  release();
  await expect(page.getByRole("dialog").getByRole("textbox").first()).toBeFocused();
});
