import { compareText, sameJson } from "@/lib/base/json";
import {
  COLLECTIONS,
  type Collection,
  type SnapshotChanges,
  type SnapshotContent,
  type SnapshotFlag,
  type SnapshotMembers,
} from "@/lib/engine/snapshot/snapshot";
import {
  declarationOf,
  kindNames,
  type Configuration,
  type Documents,
  type Edit,
  type Kind,
  type Kinds,
} from "./configuration";

type Member = SnapshotMembers[Collection];

/** A document as the environment's services see it, or null if they do not. */
export function projectDocument(
  kinds: Kinds,
  kind: Kind,
  document: Documents[Kind] | null | undefined,
  environment: string,
): Member | null {
  return (document && declarationOf(kinds, kind).snapshot?.project(document, environment)) ?? null;
}

/** With every segment and holdout, any of which a draft may name. Services get `servedContent`. */
export function projectSnapshot(
  configuration: Configuration,
  environment: string,
  only: readonly Kind[] = kindNames(configuration.kinds),
): SnapshotContent {
  const { kinds } = configuration;
  const members = (collection: Collection): Member[] =>
    only
      .filter((kind) => kinds[kind].snapshot?.collection === collection)
      .flatMap((kind) =>
        [...configuration[kind].values()].flatMap(
          (document) => projectDocument(kinds, kind, document, environment) ?? [],
        ),
      )
      .sort((a, b) => compareText(a.key, b.key));
  return {
    environment,
    ...Object.fromEntries(COLLECTIONS.map((name) => [name, members(name)])),
  } as SnapshotContent;
}

function sameRules(before: SnapshotFlag | null, after: SnapshotFlag | null): boolean {
  return before !== null && before.rules.length > 0 && sameJson(before.rules, after?.rules);
}

/** What `edits` (at most one for each document) change in an environment's snapshot, or null for nothing. */
export function projectEdits(
  kinds: Kinds,
  edits: readonly Edit[],
  environment: string,
): SnapshotChanges | null {
  const put: Partial<Record<Collection, unknown[]>> = {};
  const remove: SnapshotChanges["remove"] = {};
  let changed = false;
  for (const { kind, key, before, after } of edits) {
    const collection = kinds[kind].snapshot?.collection;
    if (!collection) continue;
    const member = projectDocument(kinds, kind, after, environment);
    const former = projectDocument(kinds, kind, before, environment);
    if (sameJson(member, former)) continue;
    changed = true;
    const keepsRules =
      collection === "flags" && sameRules(former as SnapshotFlag | null, member as SnapshotFlag | null);
    if (member) (put[collection] ??= []).push(keepsRules ? { ...member, rules: "unchanged" } : member);
    else (remove[collection] ??= []).push(key);
  }
  return changed ? { put: put as SnapshotChanges["put"], remove } : null;
}
