import { existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** @typedef {{ root: string, entries: Record<string, string>, webEntries: string[], peers: string[], outdir: string }} Target */

/** @type {import("esbuild").Plugin} */
const refuseZod = {
  name: "refuse-zod",
  setup(bundler) {
    bundler.onResolve({ filter: /^zod(\/|$)/ }, () => ({
      errors: [{ text: "The SDK must not bundle zod: import this module's types only." }],
    }));
  },
};

/**
 * json-logic-engine's code generator never runs here, but tree shaking cannot drop it and scanners flag its `eval`.
 * @type {import("esbuild").Plugin}
 */
const removeEval = {
  name: "remove-eval",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]json-logic-engine[\\/].*\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll(
        "(typeof globalThis !== 'undefined' ? globalThis : global).eval",
        '(() => { throw new Error("This build generates no code."); })',
      ),
    }));
  },
};

/** @type {import("esbuild").Plugin} */
const keepChunks = {
  name: "keep-chunks",
  setup(bundler) {
    bundler.onResolve({ filter: /.*/ }, ({ path, kind }) =>
      kind === "entry-point" ? null : { path: path.replace(/^(\..*)\.js$/, "$1.cjs"), external: true },
    );
  },
};

/**
 * Takes `name.web.ts` in place of `name.ts`, where there is one.
 * @type {import("esbuild").Plugin}
 */
const preferWeb = {
  name: "prefer-web",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const web = resolve(resolveDir, `${path}.web.ts`);
      return existsSync(web) ? { path: web } : null;
    });
  },
};

/** @param {Target} target */
export async function bundleCode({ root, entries, webEntries, peers, outdir }) {
  const { react, edge: _edge, ...nodeEntries } = entries;
  /** @satisfies {import("esbuild").BuildOptions} */
  const common = {
    absWorkingDir: root,
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    external: peers,
    metafile: true,
    plugins: [refuseZod, removeEval],
  };
  const results = await Promise.all([
    // Subpaths share chunks, so a module and its state exist once however many of them a service imports.
    build({
      ...common,
      entryPoints: nodeEntries,
      platform: "node",
      mainFields: ["module", "main"],
      splitting: true,
      inject: [fileURLToPath(new URL("node-globals.mjs", import.meta.url))],
    }),
    // These two are built for the browser, where importing a Node module is an error.
    build({
      ...common,
      entryPoints: Object.fromEntries(Object.entries(entries).filter(([name]) => webEntries.includes(name))),
      outdir: join(outdir, "web"),
      platform: "browser",
      splitting: true,
      plugins: [preferWeb, ...common.plugins],
    }),
    build({ ...common, entryPoints: react ? { react } : {}, platform: "browser", jsx: "automatic" }),
  ]);

  // esbuild splits ES modules only, so each of those files is converted on its own.
  await build({
    absWorkingDir: root,
    entryPoints: results.flatMap(({ metafile }) => Object.keys(metafile?.outputs ?? {})),
    outdir,
    outbase: outdir,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    format: "cjs",
    platform: "node",
    plugins: [keepChunks],
  });

  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  await writeFile(join(outdir, "THIRD-PARTY-LICENSES.txt"), await bundledLicenses(root, inputs));
}

/**
 * @param {string} root
 * @param {string[]} inputs
 */
async function bundledLicenses(root, inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...folders].sort().map(async (folder) => {
    const files = await readdir(resolve(root, folder));
    const license = files.find((file) => /^licen[cs]e/i.test(file));
    if (!license) throw new Error(`${folder} is bundled into the SDK, but has no licence file to pass on.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${await readFile(resolve(root, folder, license), "utf8")}`;
  });
  return (await Promise.all(notices)).join("\n\n");
}
