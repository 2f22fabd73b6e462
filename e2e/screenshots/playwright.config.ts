import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config";

/** `npx playwright test --config e2e/screenshots` takes the README's pictures from a built checkout. */
export default defineConfig(tests, {
  testDir: ".",
  testMatch: "readme.ts",
  outputDir: "../../test-results",
  use: { colorScheme: "light", timezoneId: "UTC" },
});
