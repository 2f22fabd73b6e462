import type { Context } from "@/lib/base/json";
import { isTruthy } from "@/lib/engine/conditions/logic/truthy";
import type { DoubtListener } from "@/lib/engine/context/doubts";
import type { Evaluation } from "@/lib/engine/evaluation";
import { MISSING } from "@/lib/engine/flags/results";
import type { CompiledFlag } from "@/lib/engine/types";
import type { Counts } from "../telemetry/counts";

/** One of the results that a flag can give, with all that a read needs of it worked out once. */
export class Outcome {
  readonly enabled: boolean;
  count = 0;

  constructor(
    readonly evaluation: Evaluation,
    readonly next: Outcome | undefined,
  ) {
    this.enabled = isTruthy(evaluation.value);
  }
}

/** What the client keeps for one flag key. The engine reuses its results, so they are counted by identity. */
export class Slot {
  flag: CompiledFlag | undefined;
  /** The store's generation when `flag` was looked up. */
  generation = -1;
  /** A chain, since a flag has few results and following one is quicker than hashing. */
  private outcomes: Outcome | undefined;

  constructor(
    readonly key: string,
    private readonly onDoubt: DoubtListener,
  ) {}

  read(context: Context, base: Context): Outcome {
    const evaluation = this.flag === undefined ? MISSING : this.flag.evaluate(context, base, this.onDoubt);
    let outcome = this.outcomes;
    while (outcome !== undefined && outcome.evaluation !== evaluation) outcome = outcome.next;
    outcome ??= this.outcomes = new Outcome(evaluation, this.outcomes);
    outcome.count += 1;
    return outcome;
  }

  bind(flag: CompiledFlag | undefined, generation: number, counts: Counts | undefined): void {
    this.generation = generation;
    if (flag === this.flag) return;
    if (counts) this.drainInto(counts);
    this.flag = flag;
    this.outcomes = undefined;
  }

  drainInto(counts: Counts): void {
    for (let outcome = this.outcomes; outcome; outcome = outcome.next) {
      const { variantKey, reason } = outcome.evaluation;
      // In a report, no variant means no such flag, which is untrue of one that is merely unreadable.
      const reportable = variantKey !== null || reason === "missing";
      if (outcome.count > 0 && reportable) counts.add(this.key, variantKey, outcome.count);
      outcome.count = 0;
    }
  }
}
