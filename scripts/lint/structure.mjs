// ESLint rules for the structure that docs/architecture.md draws.

import { relative } from "node:path";
import { findChain, graphOf, neighboursOf } from "./circles.mjs";
import { readImports, resolveImport } from "./imports.mjs";

/** @typedef {{ root: string, from: string, to: string, typesOnly: boolean }} Import */

/** What runs in the server, the SDK and the browser alike. */
const PURE = /^lib\/(base\/|engine\/|kernel\/model\/|features\/[^/]+\/model\/|features\/kinds\.ts)/;

/**
 * What each part may import, and from where it may take types alone. The first row that matches a file counts.
 * @type {[part: RegExp, imports: RegExp[], types?: RegExp][]}
 */
const LAYERS = [
  [/^lib\/base\//, [/^lib\/base\//]],
  [/^lib\/engine\//, [/^lib\/(base|engine)\//]],
  [/^lib\/kernel\/model\//, [/^lib\/(base|engine|kernel\/model)\//]],
  [PURE, [PURE]],
  [/^lib\/kernel\//, [/^lib\/(base|engine|kernel)\//]],
  [/^lib\/http\//, [/^lib\/(base|engine|kernel|http)\//]],
  [/^lib\/features\//, [/^lib\/(?!cli\/)/]],
  [/^lib\/cli\//, [/^(lib|sdk)\//]],
  [/^sdk\//, [PURE, /^sdk\//]],
  [/^components\//, [PURE, /^components\//], /^lib\/(kernel|features)\//],
  [/^app\//, [/^(app\/|components\/|lib\/(?!cli\/))/]],
];

/** An editor keeps ESLint running, so the imports are read again after this long. */
const GRAPH_KEPT_MS = 10_000;

/** @type {{ root: string, readAt: number, graph: import("./circles.mjs").Graph } | undefined} */
let kept;

/** @param {string} root */
function graphIn(root) {
  if (kept?.root !== root || performance.now() - kept.readAt > GRAPH_KEPT_MS)
    kept = { root, graph: graphOf(readImports(root)), readAt: performance.now() };
  return kept.graph;
}

/** @param {string} path */
function featureOf(path) {
  return /^lib\/features\/[^/]+(?=\/)/.exec(path)?.[0];
}

/**
 * A rule that looks at each import of our own source.
 * @param {(each: Import) => string | undefined} findFault
 * @returns {import("eslint").Rule.RuleModule}
 */
function importRule(findFault) {
  return {
    meta: { type: "problem", schema: [] },
    create(context) {
      const root = context.cwd;
      const from = relative(root, context.filename).replaceAll("\\", "/");
      /** @param {any} node ESLint's types do not know TypeScript's nodes. */
      function check(node) {
        const specifier = (node.source ?? node.argument?.literal)?.value;
        const to = typeof specifier === "string" && resolveImport(root, from, specifier);
        const typesOnly = node.type === "TSImportType" || (node.importKind ?? node.exportKind) === "type";
        const fault = to && findFault({ root, from, to, typesOnly });
        if (fault) context.report({ node, message: `${fault} See docs/architecture.md.` });
      }
      return {
        "ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration":
          check,
      };
    },
  };
}

export const structure = {
  rules: {
    layers: importRule(({ from, to, typesOnly }) => {
      const [, imports, types] = LAYERS.find(([part]) => part.test(from)) ?? [];
      if (!imports) return `${from} is in no known part of the structure.`;
      if (imports.some((part) => part.test(to)) || (typesOnly && types?.test(to))) return undefined;
      return `${from} may ${types?.test(to) ? "import only types from" : "not import"} ${to}.`;
    }),

    doors: importRule(({ from, to }) => {
      const feature = featureOf(to);
      if (!feature || feature === featureOf(from)) return undefined;
      const doors = [`${feature}/index.ts`, `${feature}/model/index.ts`];
      // A foreign key names the other table directly, so that drizzle-kit loads nothing but tables.
      if (from.endsWith("/tables.ts")) doors.push(`${feature}/tables.ts`);
      return doors.includes(to) ? undefined : `Import this through ${doors[0]} or ${doors[1]}.`;
    }),

    "no-circle": importRule(({ root, from, to }) => {
      const [importer, imported] = neighboursOf(from, to);
      const wayBack = findChain(graphIn(root), imported, importer);
      return wayBack && `This closes a circle: ${[importer, ...wayBack].join(" → ")}.`;
    }),
  },
};
