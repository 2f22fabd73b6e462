import { holdoutSalt, Share } from "../bucketing/bucket";
import type { ConditionCompiler, Links } from "../conditions/compiler";
import { isTruthy } from "../conditions/logic/truthy";
import type { EvaluationState } from "../context/evaluation-state";
import type { Evaluation, Reason } from "../evaluation";
import { findDefect } from "../snapshot/defects";
import type { SnapshotFlag, SnapshotHoldout } from "../snapshot/snapshot";
import { resultMaker, UNREADABLE, type ResultMaker } from "./results";
import { CompiledRule, inEvaluationOrder } from "./rule";

/** A check before the rules. It returns the safe value if it stops the context, and null if evaluation goes on. */
export type Gate = { apply(state: EvaluationState): Evaluation | null } & (
  | { kind: "dependency"; key: string }
  /** The share is null when the holdout is missing or malformed. */
  | { kind: "holdout"; key: string; share: Share | null }
);

/** A flag's steps, in the order in which they are tried. */
export interface FlagPlan {
  gates: readonly Gate[];
  firstRule: CompiledRule | null;
  otherwise: Evaluation;
  unsupported: Evaluation;
}

export interface FlagSurroundings {
  compiler: ConditionCompiler;
  links: Links;
  holdouts: ReadonlyMap<string, SnapshotHoldout>;
  /** The flag reaches itself, through dependencies, segments or conditions on other flags. */
  cyclic: boolean;
}

const NO_GATES: readonly Gate[] = [];

function satisfiesDependents({ reason, value }: Evaluation): boolean {
  return (reason === "matched_rule" || reason === "default") && isTruthy(value);
}

function compileGates(
  { dependsOn, holdoutId }: SnapshotFlag,
  { links, holdouts }: FlagSurroundings,
  safe: (reason: Reason) => Evaluation,
): readonly Gate[] {
  const gates: Gate[] = [];
  if (dependsOn) {
    const evaluate = links.flag(dependsOn);
    const [unmet, unsupported] = [safe("dep_unmet"), safe("unsupported")];
    const apply = (state: EvaluationState): Evaluation | null => {
      const needed = evaluate(state);
      // Pass "unsupported" on. Otherwise a rule for people who lack this flag would match everyone.
      return satisfiesDependents(needed) ? null : needed.reason === "unsupported" ? unsupported : unmet;
    };
    gates.push({ apply, kind: "dependency", key: dependsOn });
  }
  if (holdoutId) {
    const holdout = holdouts.get(holdoutId);
    const share =
      holdout && !findDefect("holdouts", holdout)
        ? new Share(holdoutSalt(holdoutId), holdout.stickyBy, holdout.percentage)
        : null;
    const result = safe(share ? "holdout" : "unsupported");
    const apply = (state: EvaluationState): Evaluation | null =>
      share === null || share.includes(state) ? result : null;
    gates.push({ apply, kind: "holdout", key: holdoutId, share });
  }
  return gates.length > 0 ? gates : NO_GATES;
}

/** A malformed flag gets a plan too: it serves its safe value as `unsupported`. */
export function planFlag(flag: SnapshotFlag, surroundings: FlagSurroundings): FlagPlan {
  let unsupported = UNREADABLE;
  const always = (otherwise: Evaluation): FlagPlan => ({
    gates: NO_GATES,
    firstRule: null,
    otherwise,
    unsupported,
  });
  try {
    const makeResult: ResultMaker = resultMaker(flag);
    const safe = (reason: Reason): Evaluation => makeResult(flag.defaultVariantKey, reason) ?? UNREADABLE;
    unsupported = safe("unsupported");

    if (flag.killSwitch === true) return always(safe("kill_switch"));
    if (flag.enabled !== false && findDefect("flags", flag)) return always(unsupported);
    if (!flag.enabled) return always(safe("disabled"));
    if (surroundings.cyclic) return always(safe("cycle"));
    return {
      gates: compileGates(flag, surroundings, safe),
      firstRule: inEvaluationOrder(flag.rules).reduceRight<CompiledRule | null>(
        (next, rule) =>
          new CompiledRule(rule, next, flag.key, surroundings.compiler, makeResult, unsupported),
        null,
      ),
      otherwise:
        makeResult(flag.environmentDefaultVariantKey ?? flag.defaultVariantKey, "default") ?? unsupported,
      unsupported,
    };
  } catch {
    return always(unsupported);
  }
}
