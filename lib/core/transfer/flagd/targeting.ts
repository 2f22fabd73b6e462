import type { Json } from "../../json";
import type { Serving, SettingDraft } from "../foreign/draft";
import { all, EVERYONE, Inexact, type Match } from "../foreign/match";
import { translateCondition } from "./conditions";
import { attributeOf, operationOf } from "./logic";

export interface TargetingScope {
  setting: SettingDraft;
  /** Our key for each of flagd's variant names. */
  variantKeys: ReadonlyMap<string, string>;
  defaultKey: string;
}

const ALWAYS_BOOLEAN = ["==", "===", "!=", "!==", "<", "<=", ">", ">=", "in", "!", "!!"];
/** These give null, and so the default variant, for an attribute that is missing or of the wrong kind. */
const BOOLEAN_OR_NULL = ["starts_with", "ends_with", "sem_ver"];

function yieldsOnly(names: readonly string[], expression: Json): boolean {
  const { name = "", args = [] } = operationOf(expression) ?? {};
  const connective = (name === "and" || name === "or") && args.length > 0;
  return connective ? args.every((arg) => yieldsOnly(names, arg)) : names.includes(name);
}

function variantKeyOf({ variantKeys, defaultKey }: TargetingScope, result: Json | undefined): string {
  if (result == null) return defaultKey;
  if (typeof result === "object")
    throw new Inexact("Its targeting computes a variant's name. A rule here names its variant.");
  const key = variantKeys.get(String(result));
  if (key === undefined)
    throw new Inexact(`Its targeting gives "${String(result)}", which is not one of its variants.`);
  return key;
}

/** The attribute that a split buckets by, with or without a fixed salt before or after it. */
function bucketingAttribute({ setting }: TargetingScope, expression: Json): string {
  const operation = operationOf(expression);
  const parts = operation?.name === "cat" ? operation.args : [expression];
  const unsalted = parts.filter((part) => attributeOf(part) !== "$flagd.flagKey");
  const [attribute, ...others] = unsalted.filter((part) => typeof part !== "string").map(attributeOf);
  if (!attribute || attribute.startsWith("$") || others.length > 0)
    throw new Inexact("Its fractional split buckets by something other than one attribute.");
  if (unsalted.length === parts.length)
    setting.buckets.add(`the bucketing value ${JSON.stringify(expression)}`);
  return attribute;
}

function fractional(scope: TargetingScope, args: Json[]): Serving {
  const [first = []] = args;
  const stickyBy = Array.isArray(first) ? undefined : bucketingAttribute(scope, first);
  const weights = new Map<string, number>();
  for (const entry of stickyBy === undefined ? args : args.slice(1)) {
    const [variant, weight = 1] = Array.isArray(entry) && entry.length <= 2 ? entry : [];
    if (variant === undefined || typeof weight !== "number" || !Number.isInteger(weight))
      throw new Inexact(
        "Its fractional split has an entry that is not a variant with a fixed, whole weight.",
      );
    const key = variantKeyOf(scope, variant);
    weights.set(key, (weights.get(key) ?? 0) + Math.max(0, weight));
  }
  if (![...weights.values()].some((weight) => weight > 0))
    throw new Inexact("Its fractional split has no weight above 0.");
  return { stickyBy, variantWeights: [...weights].map(([variantKey, weight]) => ({ variantKey, weight })) };
}

/**
 * Adds rules for those in `guard`. Unless the branch is the `last`, its rules take everyone in `guard`,
 * so that the rules after it need not exclude them.
 */
function addBranch(scope: TargetingScope, expression: Json, guard: Match, id: string, last: boolean): void {
  const { setting, defaultKey } = scope;
  const operation = operationOf(expression);
  const serve = (variantKey: string, suffix = ""): void => {
    if (!last || variantKey !== defaultKey) setting.addRules(id + suffix, guard, { variantKey });
  };

  if (operation?.name === "if") {
    const { args } = operation;
    for (let at = 0; at + 1 < args.length; at += 2) {
      const [test = null, result = null] = args.slice(at);
      setting.attempt(() =>
        addBranch(scope, result, all(guard, translateCondition(test)), `${id}-${at / 2 + 1}`, false),
      );
    }
    addBranch(scope, (args.length % 2 === 1 ? args.at(-1) : null) ?? null, guard, `${id}-else`, last);
  } else if (operation?.name === "fractional") {
    setting.addRules(id, guard, fractional(scope, operation.args));
    serve(defaultKey, "-no-id");
  } else if (yieldsOnly([...ALWAYS_BOOLEAN, ...BOOLEAN_OR_NULL], expression)) {
    // flagd's shorthand: a condition's own result names the variant "true" or "false".
    if (!yieldsOnly(ALWAYS_BOOLEAN, expression) && variantKeyOf(scope, false) !== defaultKey)
      throw new Inexact(
        'Its targeting gives the default variant for a missing attribute and "false" for a mismatch. Wrap it in an "if".',
      );
    addBranch(scope, { if: [expression, true, false] }, guard, id, last);
  } else {
    serve(variantKeyOf(scope, expression));
  }
}

export function addTargetingRules(scope: TargetingScope, targeting: Json): void {
  addBranch(scope, targeting, EVERYONE, "rule", true);
}
