import { mkdtemp, rm } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { join, relative } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import ts from "typescript";

/**
 * Writes out each type that is inferred from a zod schema, so that the SDK's users need no zod. The names of the kinds
 * of document are written out too, and the `declare module` with which features add them is dropped.
 * @param {ts.TypeChecker} checker
 * @returns {ts.TransformerFactory<ts.SourceFile | ts.Bundle>}
 */
function expandInferredTypes(checker) {
  const flags = ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.InTypeAlias;
  return (context) => {
    /** @type {(node: ts.Node) => ts.Node | undefined} */
    const visit = (node) => {
      if (ts.isModuleDeclaration(node) && node.name.text.startsWith("@/")) return undefined;
      const source = ts.getParseTreeNode(node);
      if (
        source &&
        ts.isTypeReferenceNode(source) &&
        /^z\.(output|input|infer)<typeof /.test(source.getText())
      ) {
        return checker.typeToTypeNode(checker.getTypeFromTypeNode(source), source, flags) ?? node;
      }
      if (source && ts.isTypeOperatorNode(source) && source.getText() === "keyof Schemas") {
        const kinds = checker.getTypeFromTypeNode(source.type).getProperties();
        const { createUnionTypeNode, createLiteralTypeNode, createStringLiteral } = ts.factory;
        return createUnionTypeNode(kinds.map(({ name }) => createLiteralTypeNode(createStringLiteral(name))));
      }
      return ts.visitEachChild(node, visit, context);
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}

/**
 * @param {import("./code.mjs").Target} target
 * @param {string} outDir
 */
function emitDeclarations({ root, entries }, outDir) {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const program = ts.createProgram([...Object.values(entries), join(root, "lib/features/kinds.ts")], {
    ...ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root).options,
    noEmit: false,
    noCheck: true,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: root,
    outDir,
  });
  const afterDeclarations = [expandInferredTypes(program.getTypeChecker())];
  const { diagnostics } = program.emit(undefined, undefined, undefined, true, { afterDeclarations });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}

/** @param {import("./code.mjs").Target} target */
export async function bundleTypes(target) {
  const { root, entries, peers, outdir } = target;
  // Inside node_modules, where the declarations find the libraries that they import.
  const declarations = await mkdtemp(join(root, "node_modules", ".sdk-types-"));
  const declarationOf = (/** @type {string} */ source) =>
    join(declarations, relative(root, source)).replace(/\.ts$/, ".d.ts");
  const isProvided = (/** @type {string} */ id) =>
    isBuiltin(id) || peers.some((peer) => id === peer || id.startsWith(`${peer}/`));
  try {
    emitDeclarations(target, declarations);
    const paths = {
      "@/*": [join(declarations, "*")],
      "@dimmer/sdk": [join(declarations, "sdk/src/index.d.ts")],
    };
    const bundle = await rollup({
      input: Object.fromEntries(
        Object.entries(entries).map(([name, source]) => [name, declarationOf(source)]),
      ),
      external: (id) => isProvided(id) || /^zod(\/|$)/.test(id),
      treeshake: { moduleSideEffects: false },
      plugins: [dts({ respectExternal: true, compilerOptions: { paths } })],
      onwarn(warning) {
        if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
      },
    });
    for (const extension of ["d.ts", "d.cts"]) {
      const { output } = await bundle.write({
        dir: outdir,
        entryFileNames: `[name].${extension}`,
        chunkFileNames: `types-[hash].${extension}`,
        minifyInternalExports: false,
      });
      const leak = output.find((file) => file.type === "chunk" && /["']zod["'/]/.test(file.code));
      if (leak) throw new Error(`${leak.fileName} needs zod's types, which the SDK's users do not have.`);
    }
    await bundle.close();
  } finally {
    await rm(declarations, { recursive: true, force: true });
  }
}
