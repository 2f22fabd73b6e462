import { withConditionsToServe } from "@/lib/engine/conditions/trim";
import type { SnapshotBoost, SnapshotLevels, SnapshotLogger } from "@/lib/engine/snapshot/snapshot";
import { conditionReferences } from "@/lib/features/flags/model";
import {
  unchanged,
  withName,
  withoutSettingsIn,
  type KindDeclaration,
  type Reference,
} from "@/lib/kernel/model/kind";
import { FIRST_CONDITIONS, shape } from "@/lib/kernel/model/schema-version";
import { boostChanges, boostContents, describeBoost, groupChanges, loggerChanges } from "./describe";
import { boostSchema, loggerSchema, logGroupSchema, type Boost, type Logger, type LogGroup } from "./schema";
import { blankLogger, targetOfBoost } from "./settings";

declare module "@/lib/kernel/model/kind" {
  interface Schemas {
    group: typeof logGroupSchema;
    logger: typeof loggerSchema;
    boost: typeof boostSchema;
  }
}

function* levelReferences(
  { environments }: Logger | LogGroup,
  field: string,
  group: string | null,
): Generator<Reference> {
  if (group) yield { kind: "group", key: group, path: [field] };
  for (const [environment, { rules }] of Object.entries(environments)) {
    const path = ["environments", environment];
    yield { kind: "environment", key: environment, path, environment };
    for (const [index, rule] of rules.entries())
      yield* conditionReferences(rule.conditions, [...path, "rules", index], environment);
  }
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
  // An SDK that does not know `instance` would apply the boost everywhere. So we show it a boost for another service.
  return instance ? { ...member, instance, service: `(only the instance ${instance})` } : member;
}

function setsLevel({ level, environmentLevel, rules }: SnapshotLevels): boolean {
  return level !== null || environmentLevel !== null || rules.length > 0;
}

function projectLogger(logger: Logger, environment: string): SnapshotLogger | null {
  const levels = projectLevels(logger, environment);
  return logger.group || setsLevel(levels) ? { ...levels, group: logger.group } : null;
}

const FIRST_LEVELS = {
  environments: shape("level", { rules: shape("level", { conditions: FIRST_CONDITIONS }) }),
};

/** What loggers and groups have in common: a level and rules for each environment. */
const WITH_LEVELS = {
  normalise: withName,
  unsetEnvironment: { level: null, rules: [] },
  guard: null,
  withoutEnvironment: withoutSettingsIn,
  parts: null,
  archive: null,
  unnamed: null,
};

const group: KindDeclaration<LogGroup> = {
  ...WITH_LEVELS,
  schema: logGroupSchema,
  blank: null,
  firstVersion: shape("key name level parent", FIRST_LEVELS),
  references: (group) => levelReferences(group, "parent", group.parent),
  shared: true,
  describeChanges: groupChanges,
  describeContents: (group) => groupChanges({ ...group, level: null, environments: {}, parent: null }, group),
  snapshot: {
    collection: "groups",
    project: (group, environment) => ({ ...projectLevels(group, environment), parent: group.parent }),
  },
  approval: {
    // Creating or deleting a group that sets no level.
    isHarmless: (before, after, environment) =>
      !(before && after) &&
      [before, after].every((one) => !one || !setsLevel(projectLevels(one, environment))),
  },
  file: { section: "groups", reconcile: unchanged },
};

const logger: KindDeclaration<Logger> = {
  ...WITH_LEVELS,
  schema: loggerSchema,
  blank: blankLogger,
  firstVersion: shape("key name level group", FIRST_LEVELS),
  references: (logger) => levelReferences(logger, "group", logger.group),
  shared: false,
  describeChanges: loggerChanges,
  describeContents: (logger) => loggerChanges({ ...blankLogger(logger.key), name: logger.name }, logger),
  snapshot: { collection: "loggers", project: projectLogger },
  approval: { isHarmless: () => false },
  file: { section: "loggers", reconcile: unchanged },
};

const boost: KindDeclaration<Boost> = {
  schema: boostSchema,
  normalise: unchanged,
  unsetEnvironment: null,
  blank: null,
  firstVersion: shape("key logger group environment level expiresAt service except reason startedBy", {
    conditions: FIRST_CONDITIONS,
  }),
  guard: null,
  withoutEnvironment: (boost, environment) => (boost.environment === environment ? null : boost),
  *references({ environment, group, conditions }) {
    yield { kind: "environment", key: environment, path: ["environment"], environment };
    if (group) yield { kind: "group", key: group, path: ["group"], environment };
    yield* conditionReferences(conditions, [], environment);
  },
  parts: null,
  archive: null,
  shared: false,
  describeChanges: boostChanges,
  describeContents: boostContents,
  unnamed: {
    label: (boost) => targetOfBoost(boost).key,
    title: (boost) => `Boost of ${describeBoost(boost)}`,
    created: (boost) => `boosted ${describeBoost(boost)}`,
    deleted: (boost) => `ended the boost of ${describeBoost(boost)}`,
  },
  snapshot: {
    collection: "boosts",
    project: (boost, environment) => (boost.environment === environment ? projectBoost(boost) : null),
  },
  // A boost is for an incident, and ends by itself.
  approval: null,
  file: null,
};

export const LEVEL_KINDS = { group, logger, boost };
