import { sameJson } from "@/lib/base/json";
import { countOf, formatPercent, listSome } from "@/lib/base/text/format";
import { describeJson } from "@/lib/base/text/values";
import {
  conditionChanges,
  environmentKeys,
  jsonChange,
  logicChange,
  memberChanges,
  settingChange,
  switchChange,
  textChange,
} from "@/lib/engine/describe/differences";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule, Variant } from "@/lib/engine/snapshot/rule-schema";
import type { Flag, FlagEnvironment } from "../flag";
import { flagEnvironment } from "../flag-environment";
import { bucketingChange } from "./bucketing";
import { describeRule, describeServing } from "./rule";

const MOST_VARIANT_LINES = 10;

function servingChange(before: Rule, after: Rule): string[] {
  if (before.variantKey === after.variantKey && sameJson(before.variantWeights, after.variantWeights))
    return [];
  const [was, is] = [describeServing(before), describeServing(after)];
  return [was === is ? "edited the weights" : `serves ${is} instead of ${was}`];
}

function ruleChanges(before: Rule, after: Rule): string[] {
  const [from, to] = [before.rolloutPercentage ?? 100, after.rolloutPercentage ?? 100];
  const rollout = `${to > from ? "raised" : "lowered"} the rollout from ${formatPercent(from)} to ${formatPercent(to)}`;
  const reshuffled = (before.rolloutSeed ?? "") !== (after.rolloutSeed ?? "");
  return [
    ...conditionChanges(before.conditions, after.conditions),
    ...logicChange(before.logic, after.logic),
    ...servingChange(before, after),
    ...(from === to ? [] : [rollout]),
    ...settingChange("the sticky attribute", before.stickyBy, after.stickyBy),
    ...bucketingChange(before, after),
    ...(reshuffled ? ["reshuffled who gets what"] : []),
    ...textChange("the description", before.description, after.description),
  ];
}

/** Rules are matched by id, and numbered in the order in which they are tried. */
function rulesChanges(before: readonly Rule[], after: readonly Rule[], place: string): string[] {
  const [was, is] = [inEvaluationOrder(before), inEvaluationOrder(after)];
  const earlier = new Map(was.map((rule) => [rule.id, rule]));
  const remaining = new Set(is.map((rule) => rule.id));
  const oldOrder = was.filter((rule) => remaining.has(rule.id));
  const newOrder = is.filter((rule) => earlier.has(rule.id));

  const removed = was.flatMap((rule, i) =>
    remaining.has(rule.id) ? [] : [`removed rule ${i + 1}${place}: ${describeRule(rule)}`],
  );
  const changed = is.flatMap((rule, i) => {
    const old = earlier.get(rule.id);
    if (!old) return [`added rule ${i + 1}${place}: ${describeRule(rule)}`];
    // Rules that only made way for a new or removed one have not moved.
    const rise = oldOrder.indexOf(old) - newOrder.indexOf(rule);
    const move = `moved a rule ${rise > 0 ? "up" : "down"} to position ${i + 1}${place}: ${describeRule(rule)}`;
    return [
      ...(rise === 0 ? [] : [move]),
      ...ruleChanges(old, rule).map((clause) => `rule ${i + 1}${place}: ${clause}`),
    ];
  });
  return [...removed, ...changed];
}

function environmentChanges(before: FlagEnvironment, after: FlagEnvironment, key: string): string[] {
  if (before === after) return [];
  const place = ` in ${key}`;
  return [
    ...switchChange(
      before.killSwitch,
      after.killSwitch,
      `hit the kill switch${place}`,
      `released the kill switch${place}`,
    ),
    ...switchChange(before.enabled, after.enabled, `turned on${place}`, `turned off${place}`),
    ...settingChange("the dependency", before.dependsOn, after.dependsOn, { place }),
    ...settingChange("the holdout", before.holdoutId, after.holdoutId, { place }),
    ...rulesChanges(before.rules, after.rules, place),
    ...settingChange("the default variant", before.defaultVariantKey, after.defaultVariantKey, { place }),
  ];
}

function variantsClause(verb: string, variants: readonly Variant[]): string[] {
  if (variants.length <= MOST_VARIANT_LINES)
    return variants.map(({ key, value }) => `${verb} the variant ${key} = ${describeJson(value)}`);
  return [`${verb} ${countOf(variants.length, "variant")}: ${listSome(variants, ({ key }) => key)}`];
}

function variantChanges(before: readonly Variant[], after: readonly Variant[]): string[] {
  const earlier = new Map(before.map((variant) => [variant.key, variant]));
  const remaining = new Set(after.map(({ key }) => key));
  const added = after.filter(({ key }) => !earlier.has(key));
  const removed = before.filter(({ key }) => !remaining.has(key));
  const edited = after.flatMap(({ key, value, name }) => {
    const old = earlier.get(key);
    if (!old) return [];
    return [
      ...jsonChange(`the value of variant ${key}`, old.value, value),
      ...textChange(`the name of variant ${key}`, old.name, name),
    ];
  });
  return [...variantsClause("added", added), ...variantsClause("removed", removed), ...edited];
}

export function flagChanges(before: Flag, after: Flag): string[] {
  return [
    ...switchChange(
      before.archived,
      after.archived,
      "archived the flag",
      "restored the flag from the archive",
    ),
    ...environmentKeys(before, after).flatMap((key) =>
      environmentChanges(flagEnvironment(before, key), flagEnvironment(after, key), key),
    ),
    ...settingChange("the type", before.type, after.type),
    ...variantChanges(before.variants, after.variants),
    ...switchChange(
      Boolean(before.floatValues),
      Boolean(after.floatValues),
      "marked its values as floats",
      "stopped marking its values as floats",
    ),
    ...settingChange("the safe value", before.defaultVariantKey, after.defaultVariantKey),
    ...switchChange(
      before.clientVisible,
      after.clientVisible,
      "made it visible to browsers",
      "hid it from browsers",
    ),
    ...textChange("the name", before.name, after.name),
    ...textChange("the description", before.description, after.description),
    ...settingChange("the owner", before.owner, after.owner),
    ...memberChanges("tag", before.tags, after.tags),
  ];
}

/** What a new flag starts with. */
export function flagContents(flag: Flag): string[] {
  const variants = listSome(flag.variants, ({ key, value }) => `${key} = ${describeJson(value)}`);
  const blank = {
    description: "",
    owner: "",
    tags: [],
    clientVisible: false,
    floatValues: undefined,
    archived: false,
    environments: {},
  };
  return [
    `${flag.type.replace("_", " ")} variants: ${variants}; the safe value is ${flag.defaultVariantKey}`,
    ...flagChanges({ ...flag, ...blank }, flag),
  ];
}
