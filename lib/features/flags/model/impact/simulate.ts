import type { Context } from "@/lib/base/json";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { readPath } from "@/lib/engine/context/attribute";
import { ID_ATTRIBUTES } from "@/lib/engine/context/bucketing-id";
import { withAttribute } from "@/lib/engine/context/with-attribute";
import type { Evaluation } from "@/lib/engine/evaluation";

export const SIMULATED_IDS = 10_000;

export interface SimulationResult {
  total: number;
  /** The attributes that took each generated id. The context's other attributes stayed as they were. */
  varied: string[];
  /** In the flag's order, and with the variants that nobody got. */
  variants: { variantKey: string; count: number }[];
  /** The same contexts, by what decided for them: the most frequent first. */
  results: { result: Evaluation; count: number }[];
}

/** What the flag, and every flag that it reaches, buckets by. */
function bucketingAttributes(engine: CompiledSnapshot, flagKey: string, context: Context): string[] {
  const attributes = new Set<string>(
    ID_ATTRIBUTES.filter((attribute) => readPath(context, attribute) !== undefined),
  );
  if (attributes.size === 0) attributes.add("user.key");
  for (const flag of engine.flags.get(flagKey)?.flagsReached() ?? []) {
    const { firstRule, gates } = flag.plan();
    for (let rule = firstRule; rule; rule = rule.next) {
      const { stickyBy, bucketing } = rule.definition;
      if (stickyBy) attributes.add(stickyBy);
      for (const buckets of bucketing ? [rule.rollout, rule.split] : [])
        if (buckets?.idAttributes[0]) attributes.add(buckets.idAttributes[0]);
    }
    for (const gate of gates)
      if (gate.kind === "holdout" && gate.share?.stickyBy) attributes.add(gate.share.stickyBy);
  }
  return [...attributes];
}

/** Evaluates a flag for many contexts that differ from `context` only in their ids. The ids are always the same. */
export function simulate(engine: CompiledSnapshot, flagKey: string, context: Context): SimulationResult {
  const varied = bucketingAttributes(engine, flagKey, context);
  const counts = new Map<Evaluation, number>();
  for (let i = 0; i < SIMULATED_IDS; i++) {
    const generated = varied.reduce((holder, path) => withAttribute(holder, path, `simulated-${i}`), context);
    const result = engine.evaluate(flagKey, generated);
    counts.set(result, (counts.get(result) ?? 0) + 1);
  }

  const results = [...counts].map(([result, count]) => ({ result, count })).sort((a, b) => b.count - a.count);
  const byVariant = new Map(engine.flags.get(flagKey)?.definition.variants.map(({ key }) => [key, 0]));
  for (const {
    result: { variantKey },
    count,
  } of results) {
    if (variantKey !== null) byVariant.set(variantKey, (byVariant.get(variantKey) ?? 0) + count);
  }
  const variants = [...byVariant].map(([variantKey, count]) => ({ variantKey, count }));
  return { total: SIMULATED_IDS, varied, variants, results };
}
