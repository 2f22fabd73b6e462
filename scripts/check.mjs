// The quick part of `npm test`, for everyday use.
import { install } from "./install.mjs";
import { ESLINT, PRETTIER, printResults, task, TSC } from "./tasks.mjs";

install();
await Promise.all([
  task("Prettier", PRETTIER),
  task("ESLint", ESLINT),
  task("tsc", TSC),
  task("unit tests", "npx vitest run --project unit"),
]);
printResults();
