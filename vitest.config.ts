import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

/** The tests never see this machine's proxy. Only npm, when a test needs a package installed, still does. */
const proxyVariables = Object.entries(process.env).filter(([name]) => /^(https?|all|no)_proxy$/i.test(name));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: root },
      { find: /^@dimmer\/sdk$/, replacement: `${root}sdk/src/index.ts` },
      { find: "@dimmer/sdk/flags", replacement: `${root}sdk/src/vercel/index.ts` },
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
    env: Object.fromEntries(proxyVariables.map(([name]) => [name, ""])),
    provide: { proxyVariables: Object.fromEntries(proxyVariables) },
    globalSetup: ["test/support/global-setup.ts"],
  },
});
