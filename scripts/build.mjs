import { buildAll } from "./build-steps.mjs";
import { install } from "./install.mjs";

// As `prepare`, this follows an install of npm's own.
if (process.env.npm_lifecycle_event !== "prepare") install();
await buildAll();
