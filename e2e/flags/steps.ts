import type { Locator, Page } from "@playwright/test";
import type { ServerProcess } from "@/test/support/process";
import { apiClient } from "@/test/support/api-client";
import { expect } from "../support/fixtures";
import { button, confirm } from "../support/steps";

export function createFlag(dimmer: ServerProcess, key: string, attributes: object = {}) {
  return dimmer.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean", ...attributes });
}

export async function storedFlag(dimmer: ServerProcess, key: string) {
  return (await dimmer.api.get(`feature-flags/${key}`)).body.data?.attributes;
}

/** Evaluates as a service in production would. */
export async function evaluator(dimmer: ServerProcess) {
  const service = apiClient(dimmer.url, await dimmer.sdkKey());
  return async (key: string, context: object = {}) =>
    (await service.post("feature-flags/evaluate", { flag_keys: [key], context })).body.results[key];
}

export const rule = (page: Page, position: number) =>
  page.getByRole("listitem", { name: `Rule ${position}`, exact: true });
export const saveBar = (page: Page) => page.getByRole("region", { name: "Unsaved changes" });
export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

export async function editRule(page: Page, position: number) {
  await button(rule(page, position), /Edit$/).click();
  return rule(page, position);
}

export async function paste(target: Locator, text: string) {
  await target.evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Saves the draft, after checking that the review says these things. */
export async function save(page: Page, ...lines: string[]) {
  await button(page, "Review and save").click();
  const dialog = page.getByRole("dialog");
  for (const line of lines) await expect(dialog).toContainText(line);
  await confirm(page, "Save");
  await expect(saveBar(page)).toBeHidden();
}
