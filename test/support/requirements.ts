import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** Whether the tests that need `what` can run. Where it is missing they skip themselves, but in CI they fail. */
export function available(what: string, found: boolean) {
  if (!found && process.env.CI) throw new Error(`The tests need ${what}, and skip nothing when CI is set.`);
  return found;
}

export function hasProgram(name: string, versionFlag = "--version") {
  return available(`the program ${name}`, spawnSync(name, [versionFlag]).status === 0);
}

/** The text of an outside specification, or "" where it is missing. These files lie beside the checkout. */
export function readSpecification(name: string) {
  const file = new URL(`../../../shared/specs/${name}`, import.meta.url);
  return available(`the file ../shared/specs/${name}`, existsSync(file)) ? readFileSync(file, "utf8") : "";
}
