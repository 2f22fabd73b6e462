import { sameJson } from "@/lib/base/json";
import { flagEnvironment, UNSET_FLAG_ENVIRONMENT, type Flag } from "@/lib/features/flags/model";
import type { LogGroup } from "@/lib/features/levels/model";
import type { Configuration, Documents, Edit, Kind } from "@/lib/kernel/model/configuration";
import { projectDocument, projectEdits } from "@/lib/kernel/model/project";
import { referencesOf } from "@/lib/kernel/model/references";

interface Root {
  kind: Kind;
  document: Documents[Kind];
}

const SHARED_KINDS: readonly Kind[] = ["segment", "holdout", "group"];

/** `flag/new-checkout`. No key holds a slash. */
export function resourceName({ kind, key }: { kind: Kind; key: string }): string {
  return `${kind}/${key}`;
}

/** The segments, holdouts and groups that `roots` name in an environment, directly or through one another. */
export function sharedBy(configuration: Configuration, environment: string, roots: Root[]): Set<string> {
  const reached = new Set<string>();
  const queue = [...roots];
  for (const root of queue) {
    for (const { kind, key, environment: place = environment } of referencesOf(root.kind, root.document)) {
      if (place !== environment || !SHARED_KINDS.includes(kind)) continue;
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
  const roots = (["flag", "logger", "group", "boost"] as const).flatMap((kind) =>
    [...configuration[kind].values()]
      .filter((document) => !("archived" in document && document.archived))
      .map((document) => ({ kind, document })),
  );
  return sharedBy(configuration, environment, roots);
}

/** Even a flag that is off puts its safe value in place of the code's default, so only `false` is harmless. */
function isDormant(flag: Flag, environment: string): boolean {
  const safe = flag.variants.find(({ key }) => key === flag.defaultVariantKey);
  return safe?.value === false && sameJson(flagEnvironment(flag, environment), UNSET_FLAG_ENVIRONMENT);
}

function setsNoLevel(group: LogGroup | null, environment: string): boolean {
  const served = projectDocument("group", group, environment);
  return !served?.level && !served?.environmentLevel && !served?.rules.length;
}

/**
 * Tells which edits of `configuration` an environment's services would feel. Boosts never count. A document that
 * only comes into use with an edit need not count either, since that edit does.
 */
export function feltIn(configuration: Configuration, environment: string): (edit: Edit) => boolean {
  // Only an edit of a segment or a holdout pays for reading every document.
  let used: Set<string> | undefined;
  return (edit) => {
    if (edit.kind === "boost" || !projectEdits([edit], environment)) return false;
    if (edit.kind === "segment" || edit.kind === "holdout")
      return (used ??= usedIn(configuration, environment)).has(resourceName(edit));
    if (edit.kind === "flag" && !edit.before && edit.after) return !isDormant(edit.after, environment);
    if (edit.kind === "group" && !(edit.before && edit.after))
      return !setsNoLevel(edit.before ?? edit.after, environment);
    return true;
  };
}
