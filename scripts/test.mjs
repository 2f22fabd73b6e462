import { buildAll } from "./build-steps.mjs";
import { ensureChromium } from "./chromium.mjs";
import { install } from "./install.mjs";
import { installAllLocked } from "./locked-packages.mjs";
import { run } from "./run.mjs";

const CHECKS = [
  ["prettier", "--check", "."],
  ["eslint", "--max-warnings=0", "."],
  ["tsc"],
  ["vitest", "run"],
  ["playwright", "test"],
];

install();
installAllLocked();
await buildAll();
await ensureChromium();
for (const check of CHECKS) {
  console.log(`\n> ${check.join(" ")}`);
  run("npx", check);
}
