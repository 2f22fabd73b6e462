import { lineage, ROOT_LOGGER } from "@/lib/engine/levels/chain";
import { reportedSpelling, type Catalogue } from "./catalogue";

/** A known logger, or a name above some, such as a Java package. A boost on either reaches all below it. */
export interface LoggerBranch {
  key: string;
  /** As a service wrote it. */
  name: string;
  /** How many reported or configured loggers have this name, or stand below it. */
  loggers: number;
  /** Whether there is a logger of exactly this name. */
  known: boolean;
  /** Whether it adds nothing: it is no logger, and one name below it covers the same loggers. */
  redundant: boolean;
}

/** The start of a logger's spelling that its ancestor `key` stands for. */
function spellingOfAncestor(key: string, spelling: string): string {
  return spelling.split(/(?=[./:])/, key.split(/(?=\.)/).length).join("");
}

/** Like `reportedSpelling`, also for a package that no service has reported under its own name. */
export function branchSpelling(key: string, sources: Catalogue["sources"]): string {
  if (sources.has(key)) return reportedSpelling(key, sources.get(key));
  const prefix = `${key}.`;
  for (const [name, seen] of sources) {
    if (name.startsWith(prefix)) return spellingOfAncestor(key, reportedSpelling(name, seen));
  }
  return key;
}

/** Every known logger, and every package above one. */
export function loggerBranches({ configuration, sources, names, has }: Catalogue): LoggerBranch[] {
  const branches = new Map<string, LoggerBranch>();
  const firstChild = new Map<LoggerBranch, LoggerBranch>();
  for (const logger of names()) {
    const spelling = reportedSpelling(logger, sources.get(logger));
    const counts = sources.has(logger) || configuration.logger.has(logger);
    let child: LoggerBranch | undefined;
    for (const key of lineage(logger)) {
      // Half of a `::` is no package, and the root is one only where it is known.
      if (key !== logger && (key.endsWith(".") || (key === ROOT_LOGGER && !has(key)))) continue;
      let branch = branches.get(key);
      if (!branch) {
        const name = has(key) ? branchSpelling(key, sources) : spellingOfAncestor(key, spelling);
        branches.set(key, (branch = { key, name, loggers: 0, known: has(key), redundant: false }));
        if (child) firstChild.set(branch, child);
      }
      if (counts) branch.loggers++;
      child = branch;
    }
  }
  for (const [branch, child] of firstChild)
    branch.redundant = !branch.known && branch.loggers === child.loggers;
  return [...branches.values()];
}
