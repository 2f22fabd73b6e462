import { LEVELS, type Level } from "@/lib/engine/level";
import type { Configuration, Edit } from "@/lib/kernel/model/configuration";
import type { Boost, LevelSetting, Logger, LogGroup } from "./schema";

/** What levels can be set on. */
export interface LevelTarget {
  kind: "logger" | "group";
  key: string;
}

export const DEFAULT_BOOST_SECONDS = 15 * 60;

/** The levels that the forms offer for a boost. */
export const BOOST_LEVELS = ["TRACE", "DEBUG", "INFO", "WARN"] as const;

export function blankLogger(key: string): Logger {
  return { key, name: key, level: null, environments: {}, group: null };
}

export function isManaged({ level, group, environments }: Logger): boolean {
  return level !== null || group !== null || Object.keys(environments).length > 0;
}

export function settingIn({ environments }: Logger | LogGroup, environment: string): LevelSetting {
  return (
    (Object.hasOwn(environments, environment) && environments[environment]) || { level: null, rules: [] }
  );
}

/** The level set in `environment`, or with null the base level. */
export function levelIn(document: Logger | LogGroup, environment: string | null): Level | null {
  return environment === null ? document.level : settingIn(document, environment).level;
}

export function withSetting<D extends Logger | LogGroup>(
  document: D,
  environment: string,
  changed: Partial<LevelSetting>,
): D {
  const setting = { ...settingIn(document, environment), ...changed };
  const others = Object.entries(document.environments).filter(([key]) => key !== environment);
  const isSet = setting.level !== null || setting.rules.length > 0;
  return {
    ...document,
    environments: Object.fromEntries(isSet ? [...others, [environment, setting]] : others),
  };
}

export function withLevel<D extends Logger | LogGroup>(
  document: D,
  environment: string | null,
  level: Level | null,
): D {
  return environment === null ? { ...document, level } : withSetting(document, environment, { level });
}

/** The distinct levels, from the most verbose. */
export function distinctLevels(levels: readonly (Level | null)[]): Level[] {
  return LEVELS.filter((level) => levels.includes(level));
}

export function isRunning({ expiresAt }: Pick<Boost, "expiresAt">, now: number): boolean {
  return Date.parse(expiresAt) > now;
}

/** Whether a boost holds for every service, instance and context. */
export function isUnconditional({ conditions, service, instance }: Boost): boolean {
  return conditions.length === 0 && service === null && !instance;
}

/** The 0.1 SDKs do not know of boosts for one instance, and leave them out. */
export function followsInstanceBoosts({ sdkVersion }: { sdkVersion: string }): boolean {
  return !sdkVersion.startsWith("0.1.");
}

export function targetOfBoost({ logger, group }: Pick<Boost, "logger" | "group">): LevelTarget {
  return logger === null ? { kind: "group", key: group ?? "" } : { kind: "logger", key: logger };
}

/** Deleting a group: its members leave it, its subgroups move up to its parent, and its boosts end. */
export function groupRemoval({ logger, group, boost }: Configuration, removed: LogGroup): Edit[] {
  const { key, parent } = removed;
  return [
    { kind: "group", key, before: removed, after: null },
    ...[...group.values()]
      .filter((child) => child.parent === key)
      .map((before): Edit => ({ kind: "group", key: before.key, before, after: { ...before, parent } })),
    ...[...logger.values()]
      .filter((member) => member.group === key)
      .map((before): Edit => ({
        kind: "logger",
        key: before.key,
        before,
        after: { ...before, group: null },
      })),
    ...[...boost.values()]
      .filter((running) => running.group === key)
      .map((before): Edit => ({ kind: "boost", key: before.key, before, after: null })),
  ];
}
