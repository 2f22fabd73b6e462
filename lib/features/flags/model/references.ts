import type { Path } from "@/lib/base/errors";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { Reference } from "@/lib/kernel/model/kind";
import type { Flag } from "./flag";

/** The segments and the flags' variants that conditions test. */
export function* conditionReferences(
  conditions: readonly Condition[],
  at: Path,
  environment?: string,
): Generator<Reference> {
  for (const [index, { operator, attribute, value }] of conditions.entries()) {
    const path = [...at, "conditions", index, "value"];
    if (operator === "in_cohort" || operator === "not_in_cohort") {
      for (const key of [value].flat()) yield { kind: "segment", key: String(key), path, environment };
    } else if (operator === "flag_variant") {
      for (const variant of [value].flat())
        yield { kind: "flag", key: attribute, part: String(variant), path, environment };
    }
  }
}

export function* flagReferences(flag: Flag): Generator<Reference> {
  const serves = (part: string, ownUse: string) => ({ kind: "flag", key: flag.key, part, ownUse }) as const;
  yield { ...serves(flag.defaultVariantKey, "it is the safe value"), path: ["defaultVariantKey"] };
  for (const [environment, setting] of Object.entries(flag.environments)) {
    const { defaultVariantKey, dependsOn, holdoutId, rules } = setting;
    const at = (...path: Path) => ({ path: ["environments", environment, ...path], environment });
    yield { kind: "environment", key: environment, ...at() };
    if (defaultVariantKey)
      yield {
        ...serves(defaultVariantKey, `it is the default in ${environment}`),
        ...at("defaultVariantKey"),
      };
    if (dependsOn) yield { kind: "flag", key: dependsOn, ...at("dependsOn") };
    if (holdoutId) yield { kind: "holdout", key: holdoutId, ...at("holdoutId") };
    for (const [index, rule] of rules.entries()) {
      const use = `rule ${index + 1} in ${environment} serves it`;
      if (rule.variantKey) yield { ...serves(rule.variantKey, use), ...at("rules", index, "variantKey") };
      for (const [position, { variantKey }] of (rule.variantWeights ?? []).entries())
        yield { ...serves(variantKey, use), ...at("rules", index, "variantWeights", position, "variantKey") };
      yield* conditionReferences(rule.conditions, at("rules", index).path, environment);
    }
  }
}
