import type { Json } from "@/lib/base/json";
import { isTruthy } from "@/lib/engine/conditions/logic/truthy";
import type { FlagBuilder, SettingBuilder } from "../foreign/builder";
import { EVERYONE, Inexact, NOBODY, not, when, type Alternatives } from "../foreign/match";
import type { Dependency, UnleashFeature } from "./file";
import { NO_STRATEGY } from "./rules";
import { offerOf, PLAIN_ON, variantName } from "./variants";

/** What Unleash calls the variant of a feature that is on and has none. */
const NO_VARIANT = "disabled";

export type Translated = Map<string, { feature: UnleashFeature; builder: FlagBuilder }>;

/** Which of the parent's values have one of the variants that a dependency names. */
function variantTest(
  { variants: wanted }: Dependency,
  parent: UnleashFeature,
  environment: string,
): (value: Json) => boolean {
  const { strategies, variants = [] } = parent.settings.get(environment) ?? {};
  const offers = (strategies?.length ? strategies : [NO_STRATEGY])
    .filter(({ disabled }) => !disabled)
    .map((strategy) => offerOf(parent.name, strategy, variants).variants);
  const hasPlainOn = offers.some((offer) => offer.length === 0);
  const hasNamedOn = offers.flat().some(({ name }) => name === PLAIN_ON);
  if (hasPlainOn && hasNamedOn && wanted.includes(PLAIN_ON) !== wanted.includes(NO_VARIANT))
    throw new Inexact(
      `It tells the variant "${PLAIN_ON}" of "${parent.name}" from no variant. Here both are "${PLAIN_ON}".`,
    );
  return (value) => {
    if (!isTruthy(value)) return false;
    const name = value === true ? PLAIN_ON : String(variantName(value));
    return wanted.includes(name === PLAIN_ON && !hasNamedOn ? NO_VARIANT : name);
  };
}

export function dependencyMatch(
  dependency: Dependency,
  environment: string,
  setting: SettingBuilder,
  translated: Translated,
): Alternatives {
  const parent = translated.get(dependency.feature);
  if (!parent?.feature.settings.has(environment) || typeof parent.builder.build() === "string")
    throw new Inexact(`It depends on "${dependency.feature}", which this import does not bring.`);
  if (parent.feature.dependencies.length > 0)
    throw new Inexact(
      `It depends on "${dependency.feature}", which has a dependency of its own. Unleash never turns such a feature on.`,
    );
  const { key, variants, settings } = parent.builder;
  if (settings.get(environment)?.losses.size)
    setting.losses.add(`It depends on "${key}", which did not carry over exactly.`);

  const keysWhere = (fits: (value: Json) => boolean): Alternatives => {
    const keys = [...variants.values()].filter(({ value }) => fits(value)).map((variant) => variant.key);
    return keys.length === 0 ? NOBODY : when(key, "flag_variant", keys);
  };
  const off = keysWhere((value) => !isTruthy(value));
  if (dependency.enabled === false) return off;
  if (dependency.variants.length > 0) return keysWhere(variantTest(dependency, parent.feature, environment));
  if (setting.dependsOn !== null) return not(off);
  setting.dependsOn = key;
  return EVERYONE;
}
