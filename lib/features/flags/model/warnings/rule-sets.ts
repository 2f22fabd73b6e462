import { sameJson, type Json } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { LevelRule, Rule } from "@/lib/engine/snapshot/rule-schema";
import type { Edit } from "@/lib/kernel/model/configuration";
import type { Flag, FlagEnvironment } from "../flag";
import { flagEnvironment } from "../flag-environment";
import type { RuleHolder } from "./warning";

/** The parts of a rule that decide whom it takes. */
export interface CheckedRule extends Partial<
  Pick<Rule, "id" | "logic" | "rolloutPercentage" | "stickyBy" | "bucketing" | "variantWeights">
> {
  conditions: Condition[];
  /** The change leaves it as it is, so it is not compared with what services report. */
  untouched?: boolean;
}

/** A document's rules in one environment. A segment or a boost counts as one rule. */
export interface RuleSet {
  kind: RuleHolder;
  key: string;
  /** Null for a segment. */
  environment: string | null;
  /** In the order in which they are tried. */
  rules: CheckedRule[];
  /** Why nobody will notice this change to a flag. */
  idle?: "off" | "killed";
}

export function takesOnlyShare({ rolloutPercentage = 100, variantWeights }: CheckedRule): boolean {
  return rolloutPercentage < 100 || variantWeights !== undefined;
}

function checked(rule: Rule): CheckedRule {
  const { id, conditions, logic, rolloutPercentage, stickyBy, bucketing, variantWeights } = rule;
  return { id, conditions, logic, rolloutPercentage, stickyBy, bucketing, variantWeights };
}

const isLive = ({ enabled, killSwitch }: FlagEnvironment): boolean => enabled && !killSwitch;
const sameRule = (a: Rule, b: Rule): boolean =>
  a.id === b.id && sameJson({ ...a, priority: 0 }, { ...b, priority: 0 });

function whyIdle(before: Flag | null, after: Flag, environment: string): RuleSet["idle"] {
  const setting = flagEnvironment(after, environment);
  if (isLive(setting) || after.archived) return undefined;
  const why = setting.killSwitch ? "killed" : "off";
  // Other tools give every flag a rule, so a new flag's plain rules do not show that someone expects it to be on.
  if (!before) return setting.rules.some(takesOnlyShare) ? why : undefined;
  const former = flagEnvironment(before, environment);
  if (isLive(former)) return undefined;
  const servesMore =
    setting.rules.some((rule) => !former.rules.some((old) => sameRule(old, rule))) ||
    (setting.defaultVariantKey !== null && setting.defaultVariantKey !== former.defaultVariantKey);
  return servesMore ? why : undefined;
}

/** All of a flag's rules in an environment, as its editor checks them. */
export function flagRuleSet(before: Flag | null, after: Flag, environment: string): RuleSet {
  const rules = inEvaluationOrder(flagEnvironment(after, environment).rules).map(checked);
  return { kind: "flag", key: after.key, environment, rules, idle: whyIdle(before, after, environment) };
}

export function conditionsRuleSet(
  holder: Pick<RuleSet, "kind" | "key" | "environment">,
  rules: readonly { conditions: readonly Condition[]; logic?: Json }[],
): RuleSet {
  return {
    ...holder,
    rules: rules.map(({ conditions, logic }) => ({ conditions: [...conditions], logic: logic ?? undefined })),
  };
}

function markUntouched(set: RuleSet, isUntouched: (index: number) => boolean): RuleSet {
  return { ...set, rules: set.rules.map((rule, index) => ({ ...rule, untouched: isUntouched(index) })) };
}

function ofFlag(before: Flag | null, after: Flag): RuleSet[] {
  if (after.archived) return [];
  return Object.entries(after.environments).flatMap(([environment, setting]) => {
    const former = before && !before.archived ? flagEnvironment(before, environment) : null;
    // Turning a flag on puts all of its rules to work.
    const working = former && (isLive(former) || !isLive(setting)) ? former.rules : [];
    const set = flagRuleSet(before, after, environment);
    if (!set.idle && sameJson(working, setting.rules)) return [];
    const ordered = inEvaluationOrder(setting.rules);
    return markUntouched(set, (index) => working.some((old) => sameRule(old, ordered[index] as Rule)));
  });
}

type WithLevelRules = { key: string; environments: Record<string, { rules: LevelRule[] }> };

function ofLevels(kind: RuleHolder, before: WithLevelRules | null, after: WithLevelRules): RuleSet[] {
  return Object.entries(after.environments).flatMap(([environment, { rules }]) => {
    const former = before?.environments[environment]?.rules ?? [];
    if (sameJson(former, rules)) return [];
    const set = conditionsRuleSet({ kind, key: after.key, environment }, rules);
    return markUntouched(set, (index) => former.some((old) => sameJson(old, rules[index])));
  });
}

/** What an edit gives reason to check. One that only stops something, such as a kill, gives none. */
export function ruleSetsOf({ kind, key, before, after }: Edit): RuleSet[] {
  if (!after) return [];
  if (kind === "flag") return ofFlag(before, after);
  if (kind === "logger" || kind === "group") return ofLevels(kind, before, after);
  if (kind === "segment" && !sameJson([before?.conditions, before?.logic], [after.conditions, after.logic]))
    return [conditionsRuleSet({ kind, key, environment: null }, [after])];
  if (kind === "boost" && !sameJson(before?.conditions ?? [], after.conditions))
    return [conditionsRuleSet({ kind, key, environment: after.environment }, [after])];
  return [];
}
