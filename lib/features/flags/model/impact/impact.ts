import { compareText, sameJson, type Context, type Json } from "@/lib/base/json";
import type { Evaluation } from "@/lib/engine/evaluation";
import type { SnapshotChanges } from "@/lib/engine/snapshot/snapshot";
import type { Engine } from "@/lib/engine/types";

const EXAMPLES_PER_TRANSITION = 3;

/** Bounds the work for a segment that thousands of flags use: the sample shrinks, and the result says so. */
export const MOST_COMPARISONS = 1_000_000;

/** What a context gets. The variant is null where the flag does not exist, and code uses its own default. */
export interface Served {
  variantKey: string | null;
  value: Json;
}

export interface Transition {
  from: Served;
  to: Served;
  count: number;
  examples: Context[];
}

export interface FlagImpact {
  flagKey: string;
  /** False for a flag that is reached through a dependency, a segment or a holdout. */
  edited: boolean;
  changed: number;
  /** The most frequent first. */
  transitions: Transition[];
}

export interface Impact {
  /** How many contexts were given. */
  available: number;
  /** How many of them were evaluated, from the first on. */
  sampleSize: number;
  /** How many of those get something else from at least one flag. */
  changed: number;
  /** Every flag that the change reaches, even if no sampled context notices: edited ones first, then by effect. */
  flags: FlagImpact[];
}

function served({ variantKey, value }: Evaluation): Served {
  return { variantKey, value };
}

/** Counts one flag's transitions. Results are shared objects, so each pair of them is compared only once. */
class Tally {
  private readonly byVariants = new Map<string, Transition>();
  private readonly byResults = new Map<Evaluation, Map<Evaluation, Transition | null>>();

  /** Whether the context gets something else. */
  add(from: Evaluation, to: Evaluation, context: Context): boolean {
    let targets = this.byResults.get(from);
    if (!targets) this.byResults.set(from, (targets = new Map()));
    let transition = targets.get(to);
    if (transition === undefined) targets.set(to, (transition = this.transitionBetween(from, to)));
    if (transition === null) return false;
    if (transition.count++ < EXAMPLES_PER_TRANSITION) transition.examples.push(context);
    return true;
  }

  transitions(): Transition[] {
    return [...this.byVariants.values()].sort((a, b) => b.count - a.count);
  }

  private transitionBetween(from: Evaluation, to: Evaluation): Transition | null {
    if (from.variantKey === to.variantKey && sameJson(from.value, to.value)) return null;
    const key = JSON.stringify([from.variantKey, to.variantKey]);
    const transition = this.byVariants.get(key) ?? {
      from: served(from),
      to: served(to),
      count: 0,
      examples: [],
    };
    this.byVariants.set(key, transition);
    return transition;
  }
}

/**
 * Evaluates the flags that `changes` reach, before and after, for each context.
 * `pause` is awaited between flags, so that a server can go on answering meanwhile.
 */
export async function computeImpact(
  before: Engine,
  changes: SnapshotChanges,
  contexts: readonly Context[],
  pause?: () => Promise<void>,
): Promise<Impact> {
  const { engine: after, affectedFlags } = before.patch(changes);
  const edited = new Set([
    ...(changes.put.flags ?? []).map(({ key }) => key),
    ...(changes.remove.flags ?? []),
  ]);
  const sample = contexts.slice(0, Math.ceil(MOST_COMPARISONS / Math.max(1, affectedFlags.length)));
  const changedContexts = new Set<number>();
  const flags: FlagImpact[] = [];

  for (const flagKey of affectedFlags) {
    const tally = new Tally();
    sample.forEach((context, index) => {
      if (tally.add(before.evaluate(flagKey, context), after.evaluate(flagKey, context), context)) {
        changedContexts.add(index);
      }
    });
    const transitions = tally.transitions();
    const changed = transitions.reduce((sum, { count }) => sum + count, 0);
    flags.push({ flagKey, edited: edited.has(flagKey), changed, transitions });
    await pause?.();
  }

  flags.sort(
    (a, b) =>
      Number(b.edited) - Number(a.edited) || b.changed - a.changed || compareText(a.flagKey, b.flagKey),
  );
  return { available: contexts.length, sampleSize: sample.length, changed: changedContexts.size, flags };
}
