import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../support/data-directory";
import { NOTE_KINDS } from "./notes/model";

const MODEL = "test/structure/notes/model.ts";

/** Shared by the tests: parsing the libraries takes longer than all else. */
const parsed = new Map<string, ts.SourceFile>();

/** Compiles `files` and `sources`, which are files that are not on disk, and gives the errors in each. */
function errorsIn(files: string[], sources: Record<string, string> = {}): Record<string, string[]> {
  const at = (name: string) => join(PACKAGE_ROOT, name);
  const { config } = ts.readConfigFile(at("tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, PACKAGE_ROOT);
  const texts = new Map(Object.entries(sources).map(([name, text]) => [at(name), text]));
  const host = ts.createCompilerHost(options);
  host.getSourceFile = (path, version) => {
    const file =
      parsed.get(path) ?? ts.createSourceFile(path, texts.get(path) ?? readFileSync(path, "utf8"), version);
    parsed.set(path, file);
    return file;
  };
  const names = [...files, ...Object.keys(sources)];
  const program = ts.createProgram(names.map(at), options, host);
  const errors = names.map((name) => {
    const found = program.getSemanticDiagnostics(program.getSourceFile(at(name)));
    return [name, found.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))] as const;
  });
  return Object.fromEntries(errors.filter(([, messages]) => messages.length > 0));
}

test("a declaration does not compile without any one of its parts", () => {
  const parts = Object.keys(NOTE_KINDS.note);
  const sources = parts.map((part) => [
    `test/structure/notes/without-${part}.ts`,
    `import type { KindDeclaration } from "@/lib/kernel/model/kind";
     import { NOTE_KINDS, type Note } from "./model";
     const { ${part}, ...others } = NOTE_KINDS.note;
     export const note: KindDeclaration<Note> = others;`,
  ]);
  expect(Object.values(errorsIn([MODEL], Object.fromEntries(sources)))).toEqual(
    parts.map((part) => [expect.stringContaining(`Property '${part}' is missing`)]),
  );
});

test("the browser's list does not compile while it lacks a kind", () => {
  expect(errorsIn([MODEL, "lib/features/kinds.ts"])).toEqual({
    "lib/features/kinds.ts": [expect.stringContaining("Property 'note' is missing")],
  });
});

test("the kernel compiles without any of the product's kinds, so it cannot reach one by name", () => {
  const kernel = ts.sys.readDirectory(
    join(PACKAGE_ROOT, "lib/kernel"),
    [".ts"],
    ["**/*.test.ts", "**/tests"],
  );
  expect(kernel.length).toBeGreaterThan(0);
  expect(
    errorsIn([MODEL, "test/structure/notes/index.ts", ...kernel.map((path) => relative(PACKAGE_ROOT, path))]),
  ).toEqual({});
});
