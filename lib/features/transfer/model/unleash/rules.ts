import { DEFAULT_STICKINESS, VARIANT_BUCKETS } from "@/lib/engine/bucketing/unleash";
import type { UnleashBucketing } from "@/lib/engine/snapshot/bucketing";
import type { FlagBuilder, Serving, SettingBuilder } from "../foreign/builder";
import { all, Inexact, type Alternatives } from "../foreign/match";
import { addressRemarks, fieldAmong, translateConstraints } from "./constraints";
import type { FeatureSetting, Strategy, UnleashVariant } from "./file";
import { addRulesWithOwnBuckets } from "./own-buckets";
import type { SegmentTable } from "./segments";
import { listedAddresses, translateStrategy, type Rollout } from "./strategies";
import { keyFor, offerOf, weightsOf, type Offer } from "./variants";

export interface UnleashRuleInput {
  /** The feature's name in Unleash, which its own variants are bucketed by. */
  name: string;
  builder: FlagBuilder;
  setting: SettingBuilder;
  segments: SegmentTable;
  /** What the feature's dependencies ask of every rule. */
  required: Alternatives;
}

/** What a feature with no strategies does. */
export const NO_STRATEGY: Strategy = {
  name: "default",
  parameters: {},
  constraints: [],
  segments: [],
  variants: [],
};

function rolloutFields({ percentage, stickiness, group }: Rollout): Serving {
  return {
    rolloutPercentage: percentage < 100 ? percentage : undefined,
    stickyBy: stickiness === DEFAULT_STICKINESS ? undefined : stickiness,
    bucketing: { kind: "unleash", group },
  };
}

function splitBucketing(offer: Offer, rollout: Rollout | undefined): UnleashBucketing {
  const total = offer.variants.reduce((sum, { weight }) => sum + weight, 0);
  if (!offer.variants.every(({ weight }) => Number.isInteger(weight)))
    throw new Inexact("The weights of its variants are not whole numbers.");
  const group = rollout?.group ?? offer.group;
  return {
    kind: "unleash",
    group,
    variantGroup: offer.group === group ? undefined : offer.group,
    variantStickyBy:
      offer.stickiness === (rollout?.stickiness ?? DEFAULT_STICKINESS) ? undefined : offer.stickiness,
    variantBuckets: total === VARIANT_BUCKETS ? undefined : total,
  };
}

/** An override chooses the variant, but lets in nobody whom the rollout leaves out. */
function addOverrides(
  { builder, setting }: UnleashRuleInput,
  id: string,
  match: Alternatives,
  gate: Serving,
  { variants }: Offer,
): void {
  for (const variant of variants) {
    for (const { contextName, values } of variant.overrides) {
      setting.addRules(`${id}-override`, all(match, fieldAmong(contextName, values)), {
        ...gate,
        variantKey: keyFor(builder, variant),
      });
      if (gate.bucketing)
        setting.remarks.add(
          "Its variant overrides are rules of their own, each with the rollout's percentage. Change them together with it.",
        );
    }
  }
}

function servingOf(builder: FlagBuilder, offer: Offer, rollout: Rollout | undefined): Serving {
  const weighted = offer.variants.filter(({ weight }) => weight > 0);
  if (offer.variants.length <= 1 || (weighted.length === 1 && offer.stickiness === "random"))
    return { variantKey: keyFor(builder, weighted[0]) };
  // Variants without weight keep their place, which decides who gets them once they have some.
  return { variantWeights: weightsOf(builder, offer.variants), bucketing: splitBucketing(offer, rollout) };
}

function addStrategy(
  input: UnleashRuleInput,
  id: string,
  strategy: Strategy,
  fallback: UnleashVariant[],
): void {
  const { builder, setting, segments, required } = input;
  const { match, rollout } = translateStrategy(strategy);
  const offer = offerOf(input.name, strategy, fallback);
  if (offer.stickiness === "random" && offer.variants.filter(({ weight }) => weight > 0).length > 1)
    throw new Inexact("It picks a variant at random on each check. Here a split always sticks to an id.");

  // An attribute here is trimmed, and would then name a field that Unleash did not read.
  const padded = [rollout?.stickiness, offer.stickiness].find((name) => name !== name?.trim());
  if (padded) throw new Inexact(`Its stickiness ${JSON.stringify(padded)} has spaces around it.`);

  const ownBuckets = setting.keepsOwnBuckets(id);
  // A percentage or a weight should stand in one rule, so that there is one place to change it.
  const inOneRule = !ownBuckets && (rollout !== undefined || offer.variants.length > 1);
  const audience = all(
    required,
    translateConstraints(strategy.constraints, inOneRule ? segments : undefined),
    ...strategy.segments.map((segmentId) => segments.match(segmentId, inOneRule)),
    match,
  );
  for (const remark of addressRemarks(strategy.constraints, listedAddresses(strategy)))
    setting.remarks.add(remark);
  const description = strategy.title || undefined;

  if (ownBuckets) {
    if (rollout && rollout.percentage < 100 && offer.variants.some(({ overrides }) => overrides.length > 0))
      throw new Inexact(
        "It has variant overrides inside a rollout, which the stored rule cannot have: remove it and import again.",
      );
    addOverrides(input, id, audience, {}, offer);
    return addRulesWithOwnBuckets(input, id, audience, rollout, offer, description);
  }
  const gate = rollout ? rolloutFields(rollout) : {};
  addOverrides(input, id, audience, gate, offer);
  const serving = { description, ...gate, ...servingOf(builder, offer, rollout) };
  setting.addRules(id, audience, serving);
  const splitsWithoutGroup = serving.variantWeights && offer.variants === strategy.variants;
  if (!strategy.parameters.groupId && (serving.rolloutPercentage || splitsWithoutGroup))
    setting.remarks.add(
      "A strategy has no groupId. It is bucketed as Unleash's Node SDK does that, which its other SDKs may not.",
    );
}

/** Adds the rules for a feature's strategies, in their order: in both tools the first that matches decides. */
export function addFeatureRules(input: UnleashRuleInput, { strategies, variants }: FeatureSetting): void {
  const { setting } = input;
  if (!strategies) {
    if (setting.enabled)
      setting.losses.add("It has no list of strategies, which Unleash's Node SDK takes for off.");
    return;
  }
  if (strategies.length > 0 && strategies.every(({ disabled }) => disabled) && setting.enabled)
    setting.losses.add("It is enabled, but all its strategies are disabled.");

  for (const [index, strategy] of (strategies.length > 0 ? strategies : [NO_STRATEGY]).entries())
    if (!strategy.disabled)
      setting.attempt(() => addStrategy(input, strategy.id || `strategy-${index + 1}`, strategy, variants));
}
