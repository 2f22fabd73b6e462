import { fileURLToPath } from "node:url";

/** The command is bundled into dist/, every chunk of it one level below the package's root. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));
