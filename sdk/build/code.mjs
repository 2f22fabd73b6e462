import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { build } from "esbuild";

/** @typedef {{ root: string, entries: Record<string, string>, peers: string[], outdir: string }} Target */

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

/** @param {Target} target */
export async function bundleCode({ root, entries, peers, outdir }) {
  const { react, ...nodeEntries } = entries;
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
    }),
    // Built for the browser, where importing a Node module is an error.
    build({ ...common, entryPoints: react ? { react } : {}, platform: "browser", jsx: "automatic" }),
  ]);

  // esbuild splits ES modules only, so each of those files is converted on its own.
  await build({
    absWorkingDir: root,
    entryPoints: results.flatMap(({ metafile }) => Object.keys(metafile?.outputs ?? {})),
    outdir,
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
