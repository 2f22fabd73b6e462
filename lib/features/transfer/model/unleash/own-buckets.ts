import { DEFAULT_STICKINESS } from "@/lib/engine/bucketing/unleash";
import { mergeWeights, type FlagBuilder, type Serving, type SettingBuilder } from "../foreign/builder";
import { all, Inexact, when, type Alternatives } from "../foreign/match";
import type { Rollout } from "./strategies";
import { keyFor, weightsOf, type Offer } from "./variants";

// The rules for a strategy that is stored with our own buckets, as 0.1.0 imported all of them. A rule's id is part of
// its salt, so the same rules must come out again.

/** Such a rule has one bucketing id, so Unleash's default (the user, or else the session) takes two. */
function addStickyRules(
  setting: SettingBuilder,
  id: string,
  match: Alternatives,
  stickiness: string,
  serving: Serving,
): void {
  if (stickiness !== DEFAULT_STICKINESS)
    return setting.addRules(id, match, { ...serving, stickyBy: stickiness });
  setting.addRules(id, match, { ...serving, stickyBy: "userId" });
  setting.addRules(`${id}-session`, all(match, when("userId", "is_not_set")), {
    ...serving,
    stickyBy: "sessionId",
  });
}

export function addRulesWithOwnBuckets(
  { builder, setting }: { builder: FlagBuilder; setting: SettingBuilder },
  id: string,
  match: Alternatives,
  rollout: Rollout | undefined,
  offer: Offer,
  description: string | undefined,
): void {
  const partial = rollout && rollout.percentage < 100 ? rollout : undefined;
  const split = mergeWeights(
    weightsOf(
      builder,
      offer.variants.filter(({ weight }) => weight > 0),
    ),
  );
  const common = { description, rolloutPercentage: partial?.percentage };

  if (split.length <= 1) {
    const serving = { ...common, variantKey: split[0]?.variantKey ?? keyFor(builder) };
    return partial
      ? addStickyRules(setting, id, match, partial.stickiness, serving)
      : setting.addRules(id, match, serving);
  }
  if (partial && partial.stickiness !== offer.stickiness)
    throw new Inexact(
      `Its rollout sticks to "${partial.stickiness}" and its variants to "${offer.stickiness}". The stored rule has one id for both: remove it and import again.`,
    );
  addStickyRules(setting, id, match, offer.stickiness, { ...common, variantWeights: split });
  if (partial) return;
  // Without an id Unleash is still on, with a random variant.
  const heaviest = split.reduce((best, entry) => (entry.weight > best.weight ? entry : best));
  setting.addRules(`${id}-no-id`, match, {
    description: "Contexts without an id",
    variantKey: heaviest.variantKey,
  });
}
