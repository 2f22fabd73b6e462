import { rmSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./chromium.mjs";
import { install } from "./install.mjs";
import { ROOT } from "./run.mjs";
import { ESLINT, ESLINT_CACHE, PRETTIER, printResults, task, TSC } from "./tasks.mjs";

install();
await ensureChromium();
// The rules about imports look beyond one file, so a remembered verdict may be out of date.
rmSync(join(ROOT, ESLINT_CACHE), { force: true });

console.log("Building, and installing the packages that the tests run…");
const built = task("build", "node scripts/build.mjs");
const installed = task("test packages", "node scripts/install-test-packages.mjs");

async function runTests() {
  if (!(await built) || !(await installed)) return;
  await task("Vitest", "npx vitest run", { live: true });
  await task("Playwright", "npx playwright test", { live: true });
}

await Promise.all([
  task("Prettier", PRETTIER, { spare: true }),
  task("ESLint", ESLINT, { spare: true }),
  // It reads the types of routes, which the build writes.
  built.then(() => task("tsc", TSC, { spare: true })),
  runTests(),
]);
printResults();
