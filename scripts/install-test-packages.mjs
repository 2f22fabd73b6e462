import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installLocked } from "./locked-packages.mjs";
import { ROOT } from "./run.mjs";

// Each folder in these that has a lock file is a package that the tests run.
for (const parent of ["examples", "test/packages"]) {
  for (const name of readdirSync(join(ROOT, parent))) {
    if (existsSync(join(ROOT, parent, name, "package-lock.json"))) installLocked(`${parent}/${name}`);
  }
}
