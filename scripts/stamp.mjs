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
 * A step's inputs, and the file that records them. That file stands inside the step's output, so deleting the
 * output runs the step again.
 * @typedef {{ stamp: string, inputs: string[] }} Step
 */

/** @param {Step} step */
function digestOf({ inputs }) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesIn(join(ROOT, input))))
    hash.update(relative(ROOT, file)).update(readFileSync(file));
  return hash.digest("hex");
}

/**
 * Whether the content of the inputs is what it was after the step's last run.
 * @param {Step} step
 */
export function isCurrent(step) {
  const path = join(ROOT, step.stamp);
  return existsSync(path) && readFileSync(path, "utf8") === digestOf(step);
}

/**
 * @param {Step} step
 * @param {() => unknown} perform
 */
export async function whenChanged(step, perform) {
  if (isCurrent(step)) return;
  const [path, digest] = [join(ROOT, step.stamp), digestOf(step)];
  rmSync(path, { force: true });
  await perform();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest);
}
