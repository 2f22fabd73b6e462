import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildAll } from "./build-steps.mjs";
import { install } from "./install.mjs";
import { ROOT } from "./run.mjs";

// npm runs this as `prepare` after an install of its own, which must not be started over.
if (!existsSync(join(ROOT, "node_modules/esbuild"))) await install();
await buildAll();
