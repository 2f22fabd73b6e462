import { execFile } from "node:child_process";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { beforeAll, expect, test } from "vitest";
import manifest from "../package.json";
import { ROOT, useInstalledSdk } from "./support/installed";
import { constant, flag, snapshotOf } from "./support/snapshots";

const SUBPATHS = Object.keys(manifest.exports).filter((subpath) => !subpath.endsWith(".json"));

const project = useInstalledSdk({
  types: true,
  libraries: [...Object.keys(manifest.peerDependencies), "@types/node", "@types/react"],
});

/** The exit code, and what was printed. */
async function run(command: string, args: string[], cwd = project.folder) {
  const result = await promisify(execFile)(command, args, { cwd }).catch((error) => error);
  return { code: result.code ?? 0, output: `${result.stdout}${result.stderr}` };
}

let tarball: string;
beforeAll(async () => {
  const packed = await run(
    "npm",
    ["pack", "--offline", "--pack-destination", project.folder],
    project.packageFolder,
  );
  expect(packed).toMatchObject({ code: 0 });
  tarball = join(project.folder, `dimmer-sdk-${manifest.version}.tgz`);
});

test("the packed SDK passes publint", async () => {
  const bytes = new Uint8Array(await readFile(tarball));
  const { messages, pkg } = await publint({
    pack: { tarball: bytes.buffer },
    strict: true,
    level: "warning",
  });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test("the packed SDK passes are-the-types-wrong", async () => {
  const attw = join(ROOT, "node_modules/.bin/attw");
  expect(await run(attw, [tarball, "--no-definitely-typed"])).toMatchObject({
    code: 0,
  });
});

test("every subpath loads by import and by require, with the same exports", async () => {
  const use = `
    const snapshot = ${JSON.stringify(snapshotOf([constant("limit", "numeric", 42)]))};
    (async () => {
      const names = {};
      for (const subpath of ${JSON.stringify(SUBPATHS)}) names[subpath] = Object.keys(await load("@dimmer/sdk" + subpath.slice(1))).sort();
      const limit = (await load("@dimmer/sdk")).createClient({ snapshot }).flags.getInt("limit");
      console.log(JSON.stringify({ names, limit }));
    })();`;
  const imported = await project.run(`const load = (name) => import(name); ${use}`);
  const flags = process.allowedNodeEnvironmentFlags.has("--experimental-require-module")
    ? ["--no-experimental-require-module"]
    : [];
  expect(await project.run(`const load = require; ${use}`, {}, { extension: "cjs", flags })).toEqual(
    imported,
  );
  expect(imported).toMatchObject({ code: 0, stderr: "" });
  expect(JSON.parse(imported.stdout)).toMatchObject({
    limit: 42,
    names: { ".": ["DimmerClientError", "createClient", "sharedClient", "signContext"] },
  });
});

test("no module is bundled twice for Node, and zod never", async () => {
  const dist = join(project.packageFolder, "dist");
  const homes = new Map<string, string[]>();
  for (const file of (await readdir(dist)).filter((name) => name.endsWith(".js") && name !== "react.js")) {
    const code = await readFile(join(dist, file), "utf8");
    // esbuild heads each module's code with its path.
    const modules = new Set(code.match(/^\/\/ (sdk|lib|.*node_modules)\/\S+$/gm));
    for (const module of modules) homes.set(module, [...(homes.get(module) ?? []), file]);
  }
  expect(homes.has("// lib/engine/compile/compile.ts")).toBe(true);
  expect([...homes].filter(([module, files]) => files.length > 1 || module.includes("/zod/"))).toEqual([]);
  expect(manifest).not.toHaveProperty("dependencies");
});

test("no file can turn text into code, and JSON Logic works where Node forbids that", async () => {
  const dist = join(project.packageFolder, "dist");
  for (const file of (await readdir(dist, { recursive: true })).filter((name) => /\.c?js$/.test(name))) {
    // re2js has a method of its own that is named eval.
    const code = (await readFile(join(dist, file), "utf8")).replaceAll("eval(input, pos)", "");
    expect(code.match(/\b(eval|Function)\(.*/g), file).toBeNull();
  }
  const rules = [
    { id: "r", variantKey: "on", logic: { some: [{ var: "seats" }, { ">": [{ var: "" }, 1] }] } },
  ];
  const script = `
    import { createClient } from "@dimmer/sdk";
    const { flags } = createClient({ snapshot: ${JSON.stringify(snapshotOf([flag("f", { rules })]))} });
    console.log(flags.isEnabled("f", { seats: [2] }));`;
  const flags = ["--disallow-code-generation-from-strings"];
  expect(await project.run(script, {}, { flags })).toEqual({ code: 0, stdout: "true\n", stderr: "" });
});

test.each(["react.js", "react.cjs"])("%s is a client module, free of Node's", async (file) => {
  const code = await readFile(join(project.packageFolder, "dist", file), "utf8");
  expect(code).toMatch(/^("use strict";\s*)?"use client";/);
  expect(code).not.toMatch(/["']node:|chunk-/);
});

test("/react is under 5 kB gzipped, even before it is minified", async () => {
  const code = await readFile(join(project.packageFolder, "dist/react.js"));
  expect(code.toString().match(/(?<= from ")[^"]+/g)).toSatisfy((names: string[]) =>
    names.every((name) => name === "react"),
  );
  expect(gzipSync(code).length).toBeLessThan(5_000);
});

test("the types need no zod, and take the keys that typegen declares", async () => {
  const source = `
    import { createClient } from "@dimmer/sdk";
    import type { ImportReport } from "@dimmer/sdk/management";
    import { useFeatureFlag } from "@dimmer/sdk/react";
    import { createTestClient } from "@dimmer/sdk/testing";
    type Kind = ImportReport["changes"][number]["kind"];
    const kinds: Kind[] = ["environment", "segment", "holdout", "flag", "group", "logger", "boost"];
    // @ts-expect-error: no such kind
    kinds.push("flog");
    declare module "@dimmer/sdk" {
      interface FlagTypes { "new-checkout": "boolean"; timeout: "duration" }
    }
    const { flags } = createClient({ logger: console });
    const on: boolean = flags.booleanFlag("new-checkout", false).get();
    const ms: number = flags.getDuration("timeout", 5);
    // @ts-expect-error: no default, so it may be undefined
    const maybe: number = flags.getDuration("timeout");
    // @ts-expect-error: no such flag
    flags.isEnabled("new-chekout");
    // @ts-expect-error: another type
    flags.stringFlag("new-checkout", "");
    const shown: boolean = useFeatureFlag("new-checkout", false);
    // @ts-expect-error: no such flag
    useFeatureFlag("new-chekout", false);
    // @ts-expect-error: no such flag
    createTestClient({ flags: { "new-checkout": true } }).setFlag("new-chekout", true);`;
  const files = ["use.mts", "use.cts"];
  for (const file of files) await writeFile(join(project.folder, file), source);
  const options = [
    "--noEmit",
    "--strict",
    "--module",
    "node16",
    "--types",
    "node",
    "--lib",
    "es2022",
    "--skipDefaultLibCheck",
  ];
  expect(await run(join(ROOT, "node_modules/.bin/tsc"), [...options, ...files])).toEqual({
    code: 0,
    output: "",
  });
});
