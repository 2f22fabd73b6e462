import { relative, resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const ENGINE = resolve(import.meta.dirname, "..");
const ROOT = resolve(ENGINE, "../..");
const FILES = ["conditions/operators.ts", "conditions/value-test.ts", "describe/condition.ts"];

/** The compiler's errors in `FILES`, if "between" were added to the list of operators. */
function errorsWithNewOperator(): [file: string, message: string][] {
  const { config } = ts.readConfigFile(resolve(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const paths = FILES.map((file) => resolve(ENGINE, file));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) =>
    ts.sys.readFile(path)?.replace("export const OPERATORS = [", 'export const OPERATORS = ["between",');
  const program = ts.createProgram(paths, { ...options, types: [], paths: { "@/*": [`${ROOT}/*`] } }, host);
  return paths.flatMap((path) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(path))
      .map(({ messageText }): [string, string] => [
        relative(ENGINE, path),
        ts.flattenDiagnosticMessageText(messageText, " "),
      ]),
  );
}

test(
  "a new operator does not compile without its value shape, its test and its words",
  { timeout: 120_000 },
  () => {
    expect(errorsWithNewOperator()).toEqual(
      FILES.map((file) => [file, expect.stringContaining("Property 'between' is missing")]),
    );
  },
);
