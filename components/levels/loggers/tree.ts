import { compareText } from "@/lib/base/json";
import { lineage, ROOT_LOGGER } from "@/lib/engine/levels/chain";

export interface TreeRow {
  name: string;
  /** The name of the row that it stands under. */
  parent: string | null;
  depth: number;
  /** How many rows stand under it, at any depth. */
  descendants: number;
}

/** `A::B` has the key `a..b`, but `a.` is no step on the way to it, unless it is a logger itself. */
function ancestorsOf(name: string, loggers: ReadonlySet<string>): string[] {
  return lineage(name).filter(
    (other) => other !== name && other !== ROOT_LOGGER && (!other.endsWith(".") || loggers.has(other)),
  );
}

/**
 * Arranges dotted names as a tree, after `root`. A prefix that is no logger gets a row where names part at it, since
 * a level can be set there; `com.example` alone does not bring `com` with it.
 */
export function buildTree(names: Iterable<string>): TreeRow[] {
  const shown = new Set(names);
  const firstBranch = new Map<string, string>();
  for (const name of [...shown]) {
    let branch = name;
    for (const ancestor of ancestorsOf(name, shown)) {
      const first = firstBranch.get(ancestor);
      if (first === undefined) firstBranch.set(ancestor, branch);
      else if (first !== branch) shown.add(ancestor);
      branch = ancestor;
    }
  }
  shown.delete(ROOT_LOGGER);

  // With the dot sorted first, "a.b" stays next to "a" and before "a-b".
  const sorted = [...shown]
    .map((name) => [name.replaceAll(".", "\0"), name] as const)
    .sort(([a], [b]) => compareText(a, b));
  const rows: TreeRow[] = [{ name: ROOT_LOGGER, parent: null, depth: 0, descendants: 0 }];
  let above: TreeRow[] = [];
  for (const [, name] of sorted) {
    above = above.filter((row) => name.startsWith(`${row.name}.`));
    for (const row of above) row.descendants++;
    const row = { name, parent: above.at(-1)?.name ?? null, depth: above.length, descendants: 0 };
    rows.push(row);
    above.push(row);
  }
  return rows;
}

export function visibleRows(rows: readonly TreeRow[], collapsed: ReadonlySet<string>): TreeRow[] {
  let hidden = 0;
  return rows.filter((row) => {
    if (hidden-- > 0) return false;
    hidden = collapsed.has(row.name) ? row.descendants : 0;
    return true;
  });
}
