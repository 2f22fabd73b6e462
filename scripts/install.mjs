import { run } from "./run.mjs";
import { whenChanged } from "./stamp.mjs";

/** Installs the locked dependencies if they are missing or outdated. It needs none of them itself. */
export function install() {
  return whenChanged("node_modules/.dimmer-stamp", ["package-lock.json"], () => {
    console.log("Installing dependencies…");
    run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
  });
}
