import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import type { Reporter } from "vitest/node";

const root = fileURLToPath(new URL(".", import.meta.url));

/** The tests never see this machine's proxy. Only npm, when a test needs a package installed, still does. */
const proxyVariables = Object.entries(process.env).filter(([name]) => /^(https?|all|no)_proxy$/i.test(name));

/** These change what libraries keep for the whole process, such as their loggers or providers. */
const CHANGE_GLOBALS = ["sdk/test/logging/*.test.ts", "sdk/test/{ecosystem,shared-client}.test.ts"];

/** Fails a run in which a test was skipped, for whatever reason. */
const noSkips: Reporter = {
  onTestRunEnd(modules, _errors, outcome) {
    const skipped = modules.flatMap(({ children }) => [...children.allTests("skipped")]);
    // A failed hook skips its tests, and has been reported.
    if (outcome !== "passed" || skipped.length === 0) return;
    for (const test of skipped) console.error(`Skipped in CI: ${test.module.moduleId} > ${test.fullName}`);
    process.exitCode = 1;
  },
};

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
    projects: [
      {
        extends: true,
        test: {
          name: "integration",
          include: ["{test,sdk/test,lib/**/tests}/**/*.test.{ts,tsx}"],
          exclude: ["**/node_modules/**", ...CHANGE_GLOBALS],
          globalSetup: ["test/support/global-setup.ts"],
        },
      },
      {
        extends: true,
        test: {
          name: "isolated",
          include: CHANGE_GLOBALS,
          isolate: true,
          globalSetup: ["test/support/global-setup.ts"],
        },
      },
      {
        extends: true,
        test: {
          name: "unit",
          include: ["{app,components,lib,scripts,sdk/src}/**/*.test.{ts,tsx}"],
          exclude: ["lib/**/tests/**"],
        },
      },
    ],
    // A worker runs one file after another, so that it loads the server and compiles PGlite only once.
    isolate: false,
    setupFiles: ["test/support/after-each-file.ts"],
    // Generous, because a timeout here guards against a hang and never measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // Many tests mostly wait, for a timeout of the product or for another process.
    maxWorkers: Math.min(availableParallelism() * 2, 8),
    reporters: process.env.CI ? ["default", noSkips] : ["default"],
    env: Object.fromEntries(proxyVariables.map(([name]) => [name, ""])),
    provide: { proxyVariables: Object.fromEntries(proxyVariables) },
  },
});
