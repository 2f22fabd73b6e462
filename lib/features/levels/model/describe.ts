import { sameJson } from "@/lib/base/json";
import { listSome } from "@/lib/base/text/format";
import { describeInstant, quote } from "@/lib/base/text/values";
import { describeConditions } from "@/lib/engine/describe/condition";
import {
  conditionChanges,
  environmentKeys,
  memberChanges,
  settingChange,
  textChange,
  unmatched,
} from "@/lib/engine/describe/differences";
import type { LevelRule } from "@/lib/engine/snapshot/rule-schema";
import type { Boost, Logger, LogGroup } from "./schema";

/** `If account.key is acme: log at DEBUG` */
export function describeLevelRule({ conditions, level }: LevelRule): string {
  return `If ${describeConditions(conditions)}: log at ${level}`;
}

function levelRuleChanges(
  before: readonly LevelRule[],
  after: readonly LevelRule[],
  place: string,
): string[] {
  const { removed, added } = unmatched(before, after);
  const kept = (rules: readonly LevelRule[], others: LevelRule[]): LevelRule[] =>
    rules.filter((rule) => !others.includes(rule));
  return [
    ...removed.map((rule) => `removed a level rule${place}: ${describeLevelRule(rule)}`),
    ...added.map((rule) => `added a level rule${place}: ${describeLevelRule(rule)}`),
    ...(sameJson(kept(before, removed), kept(after, added)) ? [] : [`reordered the level rules${place}`]),
  ];
}

function levelChanges(before: Logger | LogGroup, after: Logger | LogGroup): string[] {
  return [
    ...environmentKeys(before, after).flatMap((key) => {
      const [was, is] = [before.environments[key], after.environments[key]];
      const place = ` in ${key}`;
      return [
        ...settingChange("the level", was?.level, is?.level, { place }),
        ...levelRuleChanges(was?.rules ?? [], is?.rules ?? [], place),
      ];
    }),
    ...settingChange("the base level", before.level, after.level),
    ...textChange("the name", before.name, after.name),
  ];
}

function groupMove(before: string | null, after: string | null): string[] {
  if (before === after) return [];
  if (before === null) return [`put it in the group ${after}`];
  return [
    after === null ? `took it out of the group ${before}` : `moved it from the group ${before} to ${after}`,
  ];
}

export function loggerChanges(before: Logger, after: Logger): string[] {
  return [...levelChanges(before, after), ...groupMove(before.group, after.group)];
}

export function groupChanges(before: LogGroup, after: LogGroup): string[] {
  return [...levelChanges(before, after), ...groupMove(before.parent, after.parent)];
}

export function boostTarget({ logger, group }: Boost): string {
  return logger ?? `the group ${group}`;
}

/** `app.payments to DEBUG in production` */
export function describeBoost(boost: Boost): string {
  return `${boostTarget(boost)} to ${boost.level} in ${boost.environment}`;
}

export function describeNarrowing({
  service,
  instance,
  conditions,
  except,
}: Pick<Boost, "service" | "instance" | "conditions" | "except">): string[] {
  return [
    ...(service ? [`only in the service ${service}`] : []),
    ...(instance ? [`only in the instance ${instance}`] : []),
    ...(conditions.length > 0 ? [`only if ${describeConditions(conditions)}`] : []),
    ...(except.length > 0 ? [`leaving alone ${listSome(except)}`] : []),
  ];
}

export function boostContents(boost: Boost): string[] {
  const { expiresAt, reason } = boost;
  return [
    `until ${describeInstant(expiresAt)}`,
    ...describeNarrowing(boost),
    ...(reason ? [`reason: ${quote(reason)}`] : []),
  ];
}

export function boostChanges(before: Boost, after: Boost): string[] {
  return [
    ...settingChange("the end", before.expiresAt, after.expiresAt, { show: describeInstant }),
    ...settingChange("the level", before.level, after.level),
    ...settingChange("the target", boostTarget(before), boostTarget(after)),
    ...settingChange("the environment", before.environment, after.environment),
    ...settingChange("the service", before.service, after.service),
    ...settingChange("the instance", before.instance, after.instance),
    ...conditionChanges(before.conditions, after.conditions),
    ...memberChanges("logger", before.except, after.except, "those left alone"),
    ...textChange("the reason", before.reason, after.reason),
    ...settingChange("the starter", before.startedBy, after.startedBy),
  ];
}
