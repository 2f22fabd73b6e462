import { buildServer } from "./build-steps.mjs";
import { install } from "./install.mjs";

install();
await buildServer();
process.argv.splice(2, 0, "serve", "--dev");
await import(new URL("../dist/dimmer.js", import.meta.url).href);
