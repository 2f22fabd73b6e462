import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCode } from "./build/code.mjs";

const SDK = fileURLToPath(new URL(".", import.meta.url));
const manifest = JSON.parse(readFileSync(join(SDK, "package.json"), "utf8"));

/** The entries that are also built with web APIs alone, into dist/web. `exports` says which runtimes get those. */
const WEB_ENTRIES = ["edge", "flags", "management", "openfeature", "testing"];

/**
 * The subpaths whose folder has another name: `flags` is the adapter for Vercel's package of that name.
 * @type {Record<string, string>}
 */
const FOLDERS = { "./flags": "vercel" };

/** The source of each subpath in `exports`, by the name of its file in dist. */
function entryPoints() {
  const subpaths = Object.keys(manifest.exports).filter((subpath) => !subpath.endsWith(".json"));
  return Object.fromEntries(
    subpaths.map((subpath) => [
      subpath.slice(2) || "index",
      join(SDK, "src", FOLDERS[subpath] ?? subpath, "index.ts"),
    ]),
  );
}

/**
 * Builds @dimmer/sdk as ES modules and CommonJS.
 * @param {{ types?: boolean, outdir?: string }} [options] The types take most of the time.
 */
export async function buildSdk({ types = true, outdir = join(SDK, "dist") } = {}) {
  const target = {
    root: join(SDK, ".."),
    entries: entryPoints(),
    webEntries: WEB_ENTRIES,
    peers: Object.keys(manifest.peerDependencies),
    outdir,
  };
  await rm(outdir, { recursive: true, force: true });
  await bundleCode(target);
  if (types) await (await import("./build/types.mjs")).bundleTypes(target);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await buildSdk({ types: !process.argv.includes("--no-types") });
}
