import type { Json } from "@/lib/base/json";
import { mergeWeights, type Serving, type SettingBuilder } from "../foreign/builder";
import { all, EVERYONE, Inexact, type Alternatives } from "../foreign/match";
import { translateCondition } from "./conditions";
import { attributeOf, operationOf } from "./logic";

export interface TargetingInput {
  /** The flag's key in flagd, which its splits are bucketed by. */
  name: string;
  setting: SettingBuilder;
  /** Our key for each of flagd's variant names. */
  variantKeys: ReadonlyMap<string, string>;
  defaultKey: string;
}

/** flagd gives the default variant for a split whose weights add up to more. */
const LARGEST_TOTAL_WEIGHT = 2 ** 31 - 1;

const ALWAYS_BOOLEAN = ["==", "===", "!=", "!==", "<", "<=", ">", ">=", "in", "!", "!!"];
/** These give null, and so the default variant, for an attribute that is missing or of the wrong kind. */
const BOOLEAN_OR_NULL = ["starts_with", "ends_with", "sem_ver"];

function yieldsOnly(names: readonly string[], expression: Json): boolean {
  const { name = "", args = [] } = operationOf(expression) ?? {};
  const connective = (name === "and" || name === "or") && args.length > 0;
  return connective ? args.every((arg) => yieldsOnly(names, arg)) : names.includes(name);
}

function variantKeyOf({ variantKeys, defaultKey }: TargetingInput, result: Json | undefined): string {
  if (result == null) return defaultKey;
  if (typeof result === "object")
    throw new Inexact("Its targeting computes a variant's name. A rule here names its variant.");
  const key = variantKeys.get(String(result));
  if (key === undefined)
    throw new Inexact(`Its targeting gives "${String(result)}", which is not one of its variants.`);
  return key;
}

/** What a split hashes: one attribute, with or without fixed text before and after it. */
function bucketingOf({ name }: TargetingInput, expression: Json): Serving {
  const operation = operationOf(expression);
  const joined = operation?.name === "cat";
  const parts = (joined ? operation.args : [expression]).map((part) =>
    attributeOf(part) === "$flagd.flagKey" ? name : part,
  );
  const [variable, ...others] = parts.filter((part) => typeof part !== "string");
  const stickyBy = attributeOf(variable);
  if (!stickyBy || stickyBy.startsWith("$") || others.length > 0)
    throw new Inexact("Its fractional split buckets by something other than one attribute.");
  const at = parts.indexOf(variable ?? null);
  const text = { prefix: parts.slice(0, at).join(""), suffix: parts.slice(at + 1).join("") || undefined };
  return { stickyBy, bucketing: { kind: "flagd", ...(joined && text) } };
}

function fractional(input: TargetingInput, id: string, args: Json[]): Serving {
  const [first = []] = args;
  const { stickyBy, bucketing }: Serving = Array.isArray(first)
    ? { bucketing: { kind: "flagd", prefix: input.name } }
    : bucketingOf(input, first);
  const variantWeights = (stickyBy === undefined ? args : args.slice(1)).map((entry) => {
    const [variant, weight = 1] = Array.isArray(entry) && entry.length <= 2 ? entry : [];
    if (variant === undefined || typeof weight !== "number" || !Number.isInteger(weight))
      throw new Inexact(
        "Its fractional split has an entry that is not a variant with a fixed, whole weight.",
      );
    return { variantKey: variantKeyOf(input, variant), weight: Math.max(0, weight) };
  });
  const total = variantWeights.reduce((sum, { weight }) => sum + weight, 0);
  if (total === 0) throw new Inexact("Its fractional split has no weight above 0.");
  if (total > LARGEST_TOTAL_WEIGHT)
    throw new Inexact("The weights of its fractional split add up to more than flagd allows.");
  // As 0.1.0 stored it, since the order of the weights decides who gets what.
  if (input.setting.keepsOwnBuckets(id)) return { stickyBy, variantWeights: mergeWeights(variantWeights) };
  return { stickyBy, bucketing, variantWeights };
}

/**
 * Adds rules for the contexts that match `guard`. Unless the branch is the `last`, its rules serve all of those, so
 * that later rules need not exclude them.
 */
function addBranch(
  input: TargetingInput,
  expression: Json,
  guard: Alternatives,
  id: string,
  last: boolean,
): void {
  const { setting, defaultKey } = input;
  const operation = operationOf(expression);
  const serve = (variantKey: string, suffix = ""): void => {
    if (!last || variantKey !== defaultKey) setting.addRules(id + suffix, guard, { variantKey });
  };

  if (operation?.name === "if") {
    const { args } = operation;
    for (let at = 0; at + 1 < args.length; at += 2) {
      const [test = null, result = null] = args.slice(at);
      setting.attempt(() =>
        addBranch(input, result, all(guard, translateCondition(test)), `${id}-${at / 2 + 1}`, false),
      );
    }
    addBranch(input, (args.length % 2 === 1 ? args.at(-1) : null) ?? null, guard, `${id}-else`, last);
  } else if (operation?.name === "fractional") {
    setting.addRules(id, guard, fractional(input, id, operation.args));
    serve(defaultKey, "-no-id");
  } else if (yieldsOnly([...ALWAYS_BOOLEAN, ...BOOLEAN_OR_NULL], expression)) {
    // flagd's shorthand: a condition's own result names the variant "true" or "false".
    if (!yieldsOnly(ALWAYS_BOOLEAN, expression) && variantKeyOf(input, false) !== defaultKey)
      throw new Inexact(
        'Its targeting gives the default variant for a missing attribute and "false" for a mismatch. Wrap it in an "if".',
      );
    addBranch(input, { if: [expression, true, false] }, guard, id, last);
  } else {
    serve(variantKeyOf(input, expression));
  }
}

export function addTargetingRules(input: TargetingInput, targeting: Json): void {
  addBranch(input, targeting, EVERYONE, "rule", true);
}
