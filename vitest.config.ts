import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: root },
      { find: /^@dimmer\/sdk$/, replacement: `${root}sdk/src/index.ts` },
      { find: /^@dimmer\/sdk\/(.+)$/, replacement: `${root}sdk/src/$1/index.ts` },
    ],
  },
  test: {
    include: ["{app,components,lib,sdk,test}/**/*.test.{ts,tsx}"],
    // Generous, because a timeout here guards against a hang and never measures speed.
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    maxWorkers: 2,
    retry: process.env.CI ? 1 : 0,
    globalSetup: ["test/support/global-setup.ts"],
  },
});
