import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { systemChromium } from "./scripts/chromium.mjs";

export default defineConfig({
  testDir: "e2e",
  // Generous, because a timeout here guards against a hang and never measures speed.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  // One more than there are cores, as a test also waits for timers: batches, boosts that end, reconnections.
  workers: Math.min(availableParallelism() + 1, 6),
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1360, height: 860 },
    reducedMotion: "reduce",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: systemChromium(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
