import type { FlagDraft, Serving, SettingDraft } from "../foreign/draft";
import { all, Inexact, when, type Match } from "../foreign/match";
import { oneOf, translateConstraints } from "./constraints";
import type { FeatureSetting, Strategy, UnleashVariant } from "./file";
import type { SegmentTable } from "./segments";
import { parameter, translateStrategy, type Gate } from "./strategies";
import { keyFor } from "./variants";

export interface RuleScope {
  draft: FlagDraft;
  setting: SettingDraft;
  segments: SegmentTable;
  /** What the feature's dependencies ask of every rule. */
  required: Match;
}

const ALWAYS: Strategy = { name: "default", parameters: {}, constraints: [], segments: [], variants: [] };

/** A rule has one bucketing id, so Unleash's default (the user, or else the session) takes two. */
function addStickyRules(
  setting: SettingDraft,
  id: string,
  match: Match,
  stickiness: string,
  serving: Serving,
): void {
  if (stickiness !== "default") return setting.addRules(id, match, { ...serving, stickyBy: stickiness });
  setting.addRules(id, match, { ...serving, stickyBy: "userId" });
  setting.addRules(`${id}-session`, all(match, when("userId", "is_not_set")), {
    ...serving,
    stickyBy: "sessionId",
  });
}

function addOverrides(
  { draft, setting }: RuleScope,
  id: string,
  { match, rollout }: Gate,
  variants: UnleashVariant[],
): void {
  for (const variant of variants) {
    for (const { contextName, values } of variant.overrides) {
      if (rollout) throw new Inexact("It has variant overrides inside a percentage rollout.");
      setting.addRules(`${id}-override`, all(match, oneOf(contextName, values)), {
        variantKey: keyFor(draft, variant),
      });
    }
  }
}

function splitOf(draft: FlagDraft, variants: UnleashVariant[]): NonNullable<Serving["variantWeights"]> {
  const weights = new Map<string, number>();
  for (const variant of variants.filter(({ weight }) => weight > 0)) {
    const key = keyFor(draft, variant);
    // Unleash's weights add up to 1,000.
    weights.set(key, (weights.get(key) ?? 0) + variant.weight / 10);
  }
  return [...weights].map(([variantKey, weight]) => ({ variantKey, weight }));
}

function addStrategy(
  scope: RuleScope,
  id: string,
  strategy: Strategy,
  gate: Gate,
  fallback: UnleashVariant[],
): void {
  const { draft, setting } = scope;
  const { match, rollout } = gate;
  const variants = [strategy.variants, fallback].find((list) => list.some(({ weight }) => weight > 0)) ?? [];
  const split = splitOf(draft, variants);
  const common = { description: strategy.title || undefined, rolloutPercentage: rollout?.percentage };
  addOverrides(scope, id, gate, variants);

  if (split.length <= 1) {
    const serving = { ...common, variantKey: split[0]?.variantKey ?? keyFor(draft) };
    return rollout
      ? addStickyRules(setting, id, match, rollout.stickiness, serving)
      : setting.addRules(id, match, serving);
  }

  const inherited = variants === strategy.variants ? parameter(strategy, "stickiness") : "";
  const stickiness = variants[0]?.stickiness || inherited || "default";
  if (stickiness === "random")
    throw new Inexact("It picks a variant at random on each check. Here a split always sticks to an id.");
  if (rollout && rollout.stickiness !== stickiness)
    throw new Inexact(
      `Its rollout sticks to "${rollout.stickiness}" and its variants to "${stickiness}". A rule here has one id for both.`,
    );
  addStickyRules(setting, id, match, stickiness, { ...common, variantWeights: split });
  if (rollout) return;
  // Without an id Unleash is still on, with a random variant.
  const heaviest = split.reduce((best, entry) => (entry.weight > best.weight ? entry : best));
  setting.addRules(`${id}-no-id`, match, {
    description: "Contexts without an id",
    variantKey: heaviest.variantKey,
  });
}

/** True when a plain IN constraint in each shows that nobody meets both strategies. */
function areDisjoint(a: Strategy, b: Strategy): boolean {
  const lists = ({ constraints }: Strategy): Strategy["constraints"] =>
    constraints.filter(({ operator, inverted }) => operator === "IN" && !inverted);
  return lists(a).some((first) => {
    const values = new Set(first.values.map((value) => value.trim()));
    return lists(b).some(
      ({ contextName, values: others }) =>
        contextName === first.contextName && !others.some((value) => values.has(value.trim())),
    );
  });
}

/** Adds the rules for a feature's strategies, in their order: in both tools the first that matches decides. */
export function addFeatureRules(scope: RuleScope, { strategies, variants }: FeatureSetting): void {
  const { setting, segments, required } = scope;
  const rollouts: { strategy: Strategy; bucket: string }[] = [];
  if (strategies.length > 0 && strategies.every(({ disabled }) => disabled) && setting.enabled)
    setting.losses.add("It is enabled, but all its strategies are disabled.");

  for (const [index, strategy] of (strategies.length > 0 ? strategies : [ALWAYS]).entries()) {
    if (strategy.disabled) continue;
    setting.attempt(() => {
      const { match, rollout } = translateStrategy(strategy);
      const audience = all(
        required,
        translateConstraints(strategy.constraints),
        ...strategy.segments.map((id) => segments.match(id)),
        match,
      );
      addStrategy(
        scope,
        strategy.id || `strategy-${index + 1}`,
        strategy,
        { match: audience, rollout },
        variants,
      );
      if (!rollout) return;

      const bucket = `the rollout group "${rollout.groupId}"`;
      if (rollouts.some((earlier) => earlier.bucket === bucket && !areDisjoint(earlier.strategy, strategy)))
        setting.losses.add(
          `Two of its strategies share ${bucket}, so their percentages overlapped. Here they would add up.`,
        );
      rollouts.push({ strategy, bucket });
      setting.buckets.add(bucket);
    });
  }
}
