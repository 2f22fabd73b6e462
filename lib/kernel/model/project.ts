import { compareText, sameJson } from "@/lib/base/json";
import { withGuard } from "@/lib/engine/bucketing/guard";
import { withConditionsToServe } from "@/lib/engine/conditions/trim";
import type {
  Collection,
  SnapshotBoost,
  SnapshotChanges,
  SnapshotContent,
  SnapshotFlag,
  SnapshotLevels,
  SnapshotMembers,
} from "@/lib/engine/snapshot/snapshot";
import type { Flag } from "@/lib/features/flags/model/flag";
import { flagEnvironment } from "@/lib/features/flags/model/flag-environment";
import type { Boost, Logger, LogGroup } from "@/lib/features/levels/model/schema";
import type { Configuration, Documents, Edit, Kind } from "./configuration";

export const COLLECTION_OF = {
  flag: "flags",
  segment: "segments",
  holdout: "holdouts",
  logger: "loggers",
  group: "groups",
  boost: "boosts",
} as const satisfies Record<Exclude<Kind, "environment">, Collection>;

export type ServedKind = keyof typeof COLLECTION_OF;
type MemberOf<K extends ServedKind> = SnapshotMembers[(typeof COLLECTION_OF)[K]];

function projectFlag(flag: Flag, environment: string): SnapshotFlag | null {
  if (flag.archived) return null;
  const { enabled, killSwitch, defaultVariantKey, dependsOn, holdoutId, rules } = flagEnvironment(
    flag,
    environment,
  );
  return {
    key: flag.key,
    type: flag.type,
    clientVisible: flag.clientVisible,
    variants: flag.variants.map(({ key, value }) => ({ key, value })),
    ...(flag.floatValues && { floatValues: true }),
    defaultVariantKey: flag.defaultVariantKey,
    enabled,
    killSwitch,
    environmentDefaultVariantKey: defaultVariantKey,
    dependsOn,
    holdoutId,
    rules: rules.map(({ description, ...rule }) => withGuard(withConditionsToServe(rule))),
  };
}

function projectLevels({ key, level, environments }: Logger | LogGroup, environment: string): SnapshotLevels {
  const setting = environments[environment];
  return {
    key,
    level,
    environmentLevel: setting?.level ?? null,
    rules: setting?.rules.map(withConditionsToServe) ?? [],
  };
}

function projectBoost(boost: Boost): SnapshotBoost {
  const { key, logger, group, level, expiresAt, service, instance, conditions, except } = boost;
  const member = withConditionsToServe({ key, logger, group, level, expiresAt, service, conditions, except });
  // An SDK that does not know `instance` would apply the boost everywhere. It sees one for a service that is not its own.
  return instance ? { ...member, instance, service: `(only the instance ${instance})` } : member;
}

// Each lists its fields, so that one meant for operators never reaches a service by accident.
// Padded values get their trimmed form here too, since SDK 0.1.0 takes them literally.
const PROJECTIONS: {
  [K in ServedKind]: (document: Documents[K], environment: string) => MemberOf<K> | null;
} = {
  flag: projectFlag,
  segment: ({ key, conditions, logic }) => withConditionsToServe({ key, conditions, logic }),
  holdout: ({ key, percentage, stickyBy }) => ({ key, percentage, stickyBy }),
  logger: (logger, environment) => {
    const levels = projectLevels(logger, environment);
    const managed = logger.group ?? levels.level ?? levels.environmentLevel ?? levels.rules[0];
    return managed ? { ...levels, group: logger.group } : null;
  },
  group: (group, environment) => ({ ...projectLevels(group, environment), parent: group.parent }),
  boost: (boost, environment) => (boost.environment === environment ? projectBoost(boost) : null),
};

/** A document as the environment's services see it, or null if they do not. */
export function projectDocument<K extends ServedKind>(
  kind: K,
  document: Documents[K] | null | undefined,
  environment: string,
): MemberOf<K> | null {
  return document ? PROJECTIONS[kind](document, environment) : null;
}

/** With every segment and holdout, any of which a draft may name. Services get `servedContent`. */
export function projectSnapshot(configuration: Configuration, environment: string): SnapshotContent {
  const members = <K extends ServedKind>(kind: K): MemberOf<K>[] =>
    [...(configuration[kind] as ReadonlyMap<string, Documents[K]>).values()]
      .flatMap((document) => projectDocument(kind, document, environment) ?? [])
      .sort((a, b) => compareText(a.key, b.key));
  return {
    environment,
    flags: members("flag"),
    segments: members("segment"),
    holdouts: members("holdout"),
    loggers: members("logger"),
    groups: members("group"),
    boosts: members("boost"),
  };
}

function sameRules(before: SnapshotFlag | null, after: SnapshotFlag | null): boolean {
  return before !== null && before.rules.length > 0 && sameJson(before.rules, after?.rules);
}

/** What `edits` (at most one for each document) change in an environment's snapshot, or null for nothing. */
export function projectEdits(edits: readonly Edit[], environment: string): SnapshotChanges | null {
  const put: Partial<Record<Collection, unknown[]>> = {};
  const remove: SnapshotChanges["remove"] = {};
  let changed = false;
  for (const { kind, key, before, after } of edits) {
    if (kind === "environment") continue;
    const member = projectDocument(kind, after, environment);
    const former = projectDocument(kind, before, environment);
    if (sameJson(member, former)) continue;
    changed = true;
    const keepsRules =
      kind === "flag" && sameRules(former as SnapshotFlag | null, member as SnapshotFlag | null);
    if (member)
      (put[COLLECTION_OF[kind]] ??= []).push(keepsRules ? { ...member, rules: "unchanged" } : member);
    else (remove[COLLECTION_OF[kind]] ??= []).push(key);
  }
  return changed ? { put: put as SnapshotChanges["put"], remove } : null;
}
