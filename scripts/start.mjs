import { buildAll } from "./build-steps.mjs";
import { install } from "./install.mjs";

install();
await buildAll();
// In this process, so that signals reach the server directly.
process.argv.splice(2, 0, "serve");
await import(new URL("../dist/dimmer.js", import.meta.url).href);
