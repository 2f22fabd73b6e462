import {
  declarationOf,
  kindNames,
  type Configuration,
  type Documents,
  type Edit,
  type Kind,
} from "@/lib/kernel/model/configuration";
import { isArchived } from "@/lib/kernel/model/documents";
import { onDemandCollection } from "@/lib/kernel/model/in-use";
import { projectEdits } from "@/lib/kernel/model/project";

interface Root {
  kind: Kind;
  document: Documents[Kind];
}

/** `flag/new-checkout`. No key holds a slash. */
export function resourceName({ kind, key }: { kind: Kind; key: string }): string {
  return `${kind}/${key}`;
}

/** The shared documents, such as segments, that `roots` name in an environment, directly or through one another. */
export function sharedBy(configuration: Configuration, environment: string, roots: Root[]): Set<string> {
  const { kinds } = configuration;
  const reached = new Set<string>();
  const queue = [...roots];
  for (const root of queue) {
    const references = declarationOf(kinds, root.kind).references(root.document);
    for (const { kind, key, environment: place = environment } of references) {
      if (place !== environment || !kinds[kind].shared) continue;
      const name = resourceName({ kind, key });
      const document = configuration[kind].get(key);
      if (!document || reached.has(name)) continue;
      reached.add(name);
      queue.push({ kind, document });
    }
  }
  return reached;
}

function usedIn(configuration: Configuration, environment: string): Set<string> {
  const { kinds } = configuration;
  const roots = kindNames(kinds)
    .filter((kind) => kinds[kind].snapshot && !onDemandCollection(kinds, kind))
    .flatMap((kind) =>
      [...configuration[kind].values()]
        .filter((document) => !isArchived(kinds, kind, document))
        .map((document) => ({ kind, document })),
    );
  return sharedBy(configuration, environment, roots);
}

/**
 * Tells which edits of `configuration` affect an environment's services. A document that comes into use only through
 * one of the edits need not count, since that edit counts.
 */
export function affects(configuration: Configuration, environment: string): (edit: Edit) => boolean {
  const { kinds } = configuration;
  // Reading every document is slow, so it is done only for an edit of a segment or a holdout.
  let used: Set<string> | undefined;
  return (edit) => {
    const { approval } = declarationOf(kinds, edit.kind);
    if (!approval || !projectEdits(kinds, [edit], environment)) return false;
    if (approval.isHarmless(edit.before, edit.after, environment)) return false;
    return (
      !onDemandCollection(kinds, edit.kind) ||
      (used ??= usedIn(configuration, environment)).has(resourceName(edit))
    );
  };
}
