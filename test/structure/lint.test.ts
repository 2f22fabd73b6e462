import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, onTestFinished, test } from "vitest";
import { structure } from "../../scripts/lint/structure.mjs";
import { PACKAGE_ROOT, temporaryDirectory } from "../support/data-directory";

const RULES = Object.keys(structure.rules).map((name) => `structure/${name}`);

/** Lints a small project, and gives `FILE RULE` for each fault. */
async function faultsIn(files: Record<string, string>) {
  const cwd = await temporaryDirectory();
  onTestFinished(() => rm(cwd, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(cwd, path)), { recursive: true });
    await writeFile(join(cwd, path), text);
  }
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: {
      files: ["**/*.{ts,tsx}"],
      languageOptions: { parser: typescript.parser },
      plugins: { structure },
      rules: Object.fromEntries(RULES.map((rule) => [rule, "error"])),
    },
  });
  return (await eslint.lintFiles("."))
    .flatMap(({ filePath, messages }) =>
      messages.map(({ ruleId }) => `${filePath.slice(cwd.length + 1)} ${ruleId?.replace("structure/", "")}`),
    )
    .sort();
}

test.for([
  ["a value", 'import { b } from "./b";'],
  ["a type", 'import type { B } from "./b";'],
  ["a re-export", 'export { b } from "@/lib/base/b";'],
  ["everything", 'export * from "./b";'],
  ["a dynamic import", 'export const load = () => import("./b");'],
  ["an inline type", 'export type A = import("./b").B;'],
])("a circle of files is refused when it is closed by %s", async ([, line]) => {
  expect(await faultsIn({ "lib/base/a.ts": line!, "lib/base/b.ts": 'import "./a";' })).toEqual([
    "lib/base/a.ts no-circle",
    "lib/base/b.ts no-circle",
  ]);
});

test("a circle of folders is refused although no file is on one", async () => {
  const faults = await faultsIn({
    "components/a/one.tsx": 'import "../b/leaf";',
    "components/b/one.tsx": 'import "@/components/c/deep/leaf";',
    "components/c/deep/one.tsx": 'import "../../a/leaf";',
    "components/d/one.tsx": 'import "../a/leaf";',
    ...Object.fromEntries(["a", "b", "c/deep"].map((folder) => [`components/${folder}/leaf.ts`, ""])),
  });
  expect(faults).toEqual([
    "components/a/one.tsx no-circle",
    "components/b/one.tsx no-circle",
    "components/c/deep/one.tsx no-circle",
  ]);
});

test("a feature is reached only through its doors", async () => {
  const faults = await faultsIn({
    ...Object.fromEntries(
      ["index", "save", "tables", "model/index", "model/flag"].map((f) => [`lib/features/flags/${f}.ts`, ""]),
    ),
    "lib/features/flags/own.ts": 'import "./save"; import "./model/flag";',
    "lib/features/history/good.ts": 'import "../flags"; import "@/lib/features/flags/model";',
    "lib/features/history/tables.ts": 'import "../flags/tables";',
    "lib/features/history/verb.ts": 'import "../flags/save";',
    "lib/features/history/query.ts": 'import "../flags/tables";',
    "app/page.tsx": 'import type { Flag } from "@/lib/features/flags/model/flag";',
  });
  expect(faults).toEqual([
    "app/page.tsx doors",
    "lib/features/history/query.ts doors",
    "lib/features/history/verb.ts doors",
  ]);
});

test.for([
  ["lib/kernel/a.ts", 'import type { A } from "@/lib/features/flags/model";'],
  ["lib/http/a.ts", 'import "../features/flags";'],
  ["lib/engine/a.ts", 'import "@/lib/features/flags/model";'],
  ["lib/features/history/model/a.ts", 'import "@/lib/features/flags";'],
  ["components/a.tsx", 'import { a } from "@/lib/features/flags";'],
  ["components/a.tsx", 'import type { A } from "@/app/page";'],
  ["sdk/src/a.ts", 'import "@/lib/features/flags";'],
  ["lib/elsewhere/a.ts", 'import "@/lib/features/flags";'],
] as const)("%s may not say %s", async ([file, line]) => {
  const targets = {
    "lib/features/flags/index.ts": "",
    "lib/features/flags/model/index.ts": "",
    "app/page.tsx": "",
  };
  expect(await faultsIn({ ...targets, [file]: line })).toEqual([`${file} layers`]);
});

test("the project's configuration applies the rules to all of its source", async () => {
  const eslint = new ESLint({ cwd: PACKAGE_ROOT });
  for (const file of ["app/a.tsx", "components/a/b.tsx", "lib/features/a/b.ts", "sdk/src/a.ts"]) {
    const { rules } = await eslint.calculateConfigForFile(file);
    expect(RULES.map((rule) => rules[rule]?.[0])).toEqual([2, 2, 2]);
  }
});
