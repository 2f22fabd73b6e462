import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";

const SOURCE_FOLDERS = ["app", "components", "lib", "sdk/src"];

/**
 * The source file that an import names, or undefined for a package or an asset. Paths are relative to `root`.
 * @param {string} root
 * @param {string} from
 * @param {string} specifier
 */
export function resolveImport(root, from, specifier) {
  const base = specifier.startsWith(".")
    ? posix.join(posix.dirname(from), specifier)
    : specifier
        .replace(/^@\//, "")
        .replace(/^@dimmer\/sdk\/flags$/, "sdk/src/vercel")
        .replace(/^@dimmer\/sdk/, "sdk/src");
  if (base === specifier) return undefined;
  const bare = base.replace(/\.[jt]sx?$/, "").replace(/\/$/, "");
  return [`${bare}.ts`, `${bare}.tsx`, `${bare}/index.ts`, `${bare}/index.tsx`].find((path) =>
    existsSync(join(root, path)),
  );
}

/** @type {Map<string, { changedAt: number, specifiers: string[] }>} */
const scanned = new Map();

/** @param {string} path */
function specifiersIn(path) {
  const changedAt = statSync(path).mtimeMs;
  const known = scanned.get(path);
  if (known?.changedAt === changedAt) return known.specifiers;
  const specifiers = ts
    .preProcessFile(readFileSync(path, "utf8"))
    .importedFiles.map(({ fileName }) => fileName);
  scanned.set(path, { changedAt, specifiers });
  return specifiers;
}

/**
 * Every import of one source file by another, those of types alone included.
 * @param {string} root
 * @returns {[from: string, to: string][]}
 */
export function readImports(root) {
  return SOURCE_FOLDERS.filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((path) =>
        posix.join(folder, path.replaceAll("\\", "/")),
      ),
    )
    .filter((path) => /(?<!\.test)\.tsx?$/.test(path) && !path.includes("/tests/"))
    .flatMap((from) =>
      specifiersIn(join(root, from)).flatMap((specifier) => {
        const to = resolveImport(root, from, specifier);
        return to ? [/** @type {[string, string]} */ ([from, to])] : [];
      }),
    );
}
