import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { compressFiles } from "./compress.mjs";
import { ROOT, run } from "./run.mjs";
import { whenChanged } from "./stamp.mjs";

const SHARED_INPUTS = ["package-lock.json", "tsconfig.json", "lib"];

/**
 * Bundles the `dimmer` command. What package.json lists under `dependencies` stays outside the bundle.
 * @param {string} outdir
 * @param {import("esbuild").Plugin[]} [plugins]
 */
export async function bundleServer(outdir, plugins = []) {
  const { build } = await import("esbuild");
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  await build({
    absWorkingDir: ROOT,
    entryPoints: {
      dimmer: "lib/cli/main.ts",
      "database-thread": "lib/kernel/db/embedded/database-thread.ts",
      "job-thread": "lib/features/transfer/jobs/job-thread.ts",
    },
    outdir,
    plugins,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies),
    // Bundled CommonJS packages still call `require` for Node's own modules.
    banner: {
      js: '#!/usr/bin/env node\nimport { createRequire as bundleRequire } from "node:module";\nconst require = bundleRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
}

export function buildServer() {
  const inputs = [...SHARED_INPUTS, "package.json", "sdk/src", "scripts"];
  return whenChanged({ stamp: "dist/.stamp", inputs }, async () => {
    rmSync(join(ROOT, "dist"), { recursive: true, force: true });
    await bundleServer("dist");
  });
}

export const SDK_BUILD = {
  stamp: "sdk/dist/.stamp",
  inputs: [...SHARED_INPUTS, "sdk/src", "sdk/build", "sdk/build.mjs", "sdk/package.json"],
};

function buildSdkPackage() {
  return whenChanged(SDK_BUILD, async () => {
    console.log("Building the SDK…");
    const { buildSdk } = await import("../sdk/build.mjs");
    await buildSdk({ types: true });
  });
}

/** Packs the built SDK into the server's own output, from where it is shipped and served. */
export function packSdk() {
  const inputs = ["sdk/dist", "sdk/package.json", "sdk/README.md"];
  return whenChanged({ stamp: "dist/sdk/.stamp", inputs }, () => {
    const folder = join(ROOT, "dist/sdk");
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    // As part of `prepare`, this would inherit the options of the npm around it, such as --dry-run or --global.
    const kept = Object.entries(process.env).filter(([name]) => !/^npm_config_(?!cache$)/i.test(name));
    const env = /** @type {NodeJS.ProcessEnv} */ (Object.fromEntries(kept));
    const options = ["--offline", "--ignore-scripts", "--loglevel=error", "--pack-destination=dist/sdk"];
    run("npm", ["pack", "--workspace=sdk", ...options], { env, stdio: ["ignore", "ignore", "inherit"] });
    renameSync(join(folder, String(readdirSync(folder)[0])), join(folder, "dimmer-sdk.tgz"));
  });
}

function buildDashboard() {
  const inputs = [
    ...SHARED_INPUTS,
    "app",
    "components",
    "next.config.ts",
    "instrumentation-client.ts",
    "postcss.config.mjs",
    "scripts/compress.mjs",
  ];
  return whenChanged({ stamp: ".next/.stamp", inputs }, async () => {
    console.log("Building the dashboard…");
    const env = {
      ...process.env,
      NODE_ENV: /** @type {const} */ ("production"),
      NEXT_TELEMETRY_DISABLED: "1",
    };
    run(process.execPath, ["node_modules/next/dist/bin/next", "build"], { env });
    await compressFiles(join(ROOT, ".next/static"));
  });
}

/** Builds whatever has changed since it was last built. */
export async function buildAll() {
  await buildServer();
  await buildSdkPackage();
  await packSdk();
  await buildDashboard();
}
