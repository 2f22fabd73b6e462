import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { installLocked } from "@/scripts/locked-packages.mjs";

const PACKAGE = "test/packages/logging";

/** Each earlier version of a library that the tests have, and then the newest, as rows for `describe.each`. */
export function versionsOf<Library>(name: string, newest: Library): [version: string, library: Library][] {
  const { dependencies } = JSON.parse(
    readFileSync(new URL(`../../../${PACKAGE}/package.json`, import.meta.url), "utf8"),
  );
  const load = createRequire(join(installLocked(PACKAGE), "..", "index.js"));
  const earlier = Object.entries<string>(dependencies)
    .filter(([alias]) => alias.startsWith(`${name}-`))
    .map(([alias, spec]): [string, Library] => [spec.split("@").at(-1)!, load(alias)]);
  return [...earlier, ["newest", newest]];
}
