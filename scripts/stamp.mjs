import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./run.mjs";

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  if (!existsSync(path) || /\.test\.tsx?$|[\\/]tests$/.test(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/**
 * Runs `step` unless the content of `inputs` is what it was after the last run. The stamp stands inside the
 * step's output, so deleting the output runs the step again.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => unknown} step
 */
export async function whenChanged(stamp, inputs, step) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesIn(join(ROOT, input))))
    hash.update(relative(ROOT, file)).update(readFileSync(file));
  const digest = hash.digest("hex");
  const path = join(ROOT, stamp);
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  rmSync(path, { force: true });
  await step();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest);
}
