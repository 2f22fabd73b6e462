import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../support/data-directory";

const features = join(PACKAGE_ROOT, "lib/features");
const files = [
  join(PACKAGE_ROOT, "lib/kernel/db/tables.ts"),
  ...readdirSync(features).map((name) => join(features, name, "tables.ts")),
].filter(existsSync);

/** Everything that the `tables.ts` files export, as Drizzle Kit reads it. */
export const SCHEMA: Record<string, unknown> = Object.assign(
  {},
  ...(await Promise.all(files.map((file) => import(file)))),
);
