import { compileSnapshot } from "@/lib/engine/compile/compile";
import type { Condition } from "@/lib/engine/conditions/condition";
import type {
  SnapshotBoost,
  SnapshotContent,
  SnapshotFlag,
  SnapshotGroup,
  SnapshotLogger,
  SnapshotRule,
  SnapshotSegment,
} from "@/lib/engine/snapshot/snapshot";

export const NOW_MS = Date.parse("2030-06-13T12:00:00Z");

export function when(attribute: string, operator: string, value?: unknown, more: Partial<Condition> = {}) {
  return { attribute, operator, value, ...more } as Condition;
}

export const inSegment = (key: string) => when("", "in_cohort", key);

/** Serves `on`, unless it has weights. */
export function rule(fields: Partial<SnapshotRule> = {}): SnapshotRule {
  return {
    id: "rule",
    priority: 0,
    conditions: [],
    ...(!fields.variantWeights && { variantKey: "on" }),
    ...fields,
  };
}

export function weights(byVariant: Record<string, number>) {
  return Object.entries(byVariant).map(([variantKey, weight]) => ({ variantKey, weight }));
}

/** An enabled boolean flag whose safe value is `off`. */
export function flag(key: string, fields: Partial<SnapshotFlag> = {}): SnapshotFlag {
  return {
    key,
    type: "boolean",
    clientVisible: false,
    variants: [
      { key: "on", value: true },
      { key: "off", value: false },
    ],
    defaultVariantKey: "off",
    environmentDefaultVariantKey: null,
    enabled: true,
    killSwitch: false,
    dependsOn: null,
    holdoutId: null,
    rules: [],
    ...fields,
  };
}

export function flagWhen(key: string, ...conditions: Condition[]) {
  return flag(key, { rules: [rule({ conditions })] });
}

export function segment(key: string, ...conditions: Condition[]): SnapshotSegment {
  return { key, conditions, logic: null };
}

const NO_LEVELS = { level: null, environmentLevel: null, rules: [] };

export function logger(key: string, fields: Partial<SnapshotLogger> = {}): SnapshotLogger {
  return { key, ...NO_LEVELS, group: null, ...fields };
}

export function group(key: string, fields: Partial<SnapshotGroup> = {}): SnapshotGroup {
  return { key, ...NO_LEVELS, parent: null, ...fields };
}

/** To DEBUG, for an hour after `NOW_MS`. */
export function boost(fields: Partial<SnapshotBoost>): SnapshotBoost {
  const expiresAt = new Date(NOW_MS + 3_600_000).toISOString();
  return {
    key: "boost",
    logger: null,
    group: null,
    level: "DEBUG",
    expiresAt,
    service: null,
    conditions: [],
    except: [],
    ...fields,
  };
}

export function engineOf(content: Partial<SnapshotContent>, now = () => NOW_MS) {
  const empty = { flags: [], segments: [], holdouts: [], loggers: [], groups: [], boosts: [] };
  return compileSnapshot({ environment: "production", ...empty, ...content }, { now });
}

export function users(count: number) {
  return Array.from({ length: count }, (_, i) => ({ user: { key: `user-${i}` } }));
}
