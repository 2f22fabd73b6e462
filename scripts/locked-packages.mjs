import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { NPM_CI } from "./install.mjs";
import { attempt, ROOT } from "./run.mjs";

const INSTALLATIONS = join(ROOT, ".dimmer-packages");
const SDK = "@dimmer/sdk";

/**
 * A package's manifest and lock file without the SDK, of which the tests add a fresh build.
 * @param {string} folder
 */
function filesWithoutSdk(folder) {
  const read = (/** @type {string} */ name) => JSON.parse(readFileSync(join(ROOT, folder, name), "utf8"));
  const without = (/** @type {object} */ entries = {}, /** @type {string} */ unwanted) =>
    Object.fromEntries(Object.entries(entries).filter(([key]) => key !== unwanted));
  const manifest = read("package.json");
  const lock = read("package-lock.json");
  lock.packages = without(lock.packages, `node_modules/${SDK}`);
  for (const owner of [manifest, lock.packages[""]]) owner.dependencies = without(owner.dependencies, SDK);
  return { "package.json": JSON.stringify(manifest), "package-lock.json": JSON.stringify(lock) };
}

/**
 * Installs a package's locked dependencies, once for each content of its lock file, and returns their
 * `node_modules`. An installation gets its name only when it is whole, so several processes may call this at once.
 * @param {string} folder Relative to the checkout.
 * @param {NodeJS.ProcessEnv} [env] npm's variables.
 */
export function installLocked(folder, env = process.env) {
  const files = filesWithoutSdk(folder);
  const digest = createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 16);
  const home = join(INSTALLATIONS, folder);
  const modules = join(home, digest, "node_modules");
  if (existsSync(modules)) return modules;

  console.log(`Installing ${folder}…`);
  mkdirSync(home, { recursive: true });
  const draft = mkdtempSync(join(INSTALLATIONS, "draft-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(draft, name), content);
    if (!attempt("npm", [...NPM_CI, "--legacy-peer-deps"], { cwd: draft, env })) {
      throw new Error(`npm could not install ${folder}.`);
    }
    renameSync(draft, join(home, digest));
  } catch (error) {
    // Unless another process has finished the same installation meanwhile.
    if (!existsSync(modules)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  for (const outdated of readdirSync(home).filter((name) => name !== digest)) {
    rmSync(join(home, outdated), { recursive: true, force: true });
  }
  return modules;
}
