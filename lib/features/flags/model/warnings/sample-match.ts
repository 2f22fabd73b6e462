import type { Json } from "@/lib/base/json";
import { ConditionCompiler } from "@/lib/engine/conditions/compiler";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { NEVER, UNSUPPORTED, type Predicate, type Verdict } from "@/lib/engine/conditions/predicate";
import { NOW } from "@/lib/engine/context/attribute";
import { EvaluationState } from "@/lib/engine/context/evaluation-state";
import { MISSING } from "@/lib/engine/flags/results";
import { isIdList } from "../id-list";
import type { Segment } from "../segment";
import { attributesInLogic, isUnfinished } from "./attributes-read";
import type { Reported } from "./reported";
import type { CheckedRule } from "./rule-sets";

/** In a smaller sample, matching nobody means little. */
export const LEAST_SAMPLE = 20;

/** Tries rules on a sample of contexts, leaving out the conditions that a sample cannot judge. */
export class SampleMatcher {
  /** Null for a segment that the sample cannot judge. */
  private readonly members = new Map<string, Predicate | null>();
  private readonly compiler = new ConditionCompiler({
    segment: (key) => this.membership(key) ?? UNSUPPORTED,
    flag: () => () => MISSING,
  });

  constructor(
    private readonly reported: Reported,
    private readonly segments: ReadonlyMap<string, Segment>,
  ) {}

  /** `goOn` is asked before each context. If it says no, the rule gets the benefit of the doubt. */
  async matchesNobody(rule: CheckedRule, goOn: () => boolean | Promise<boolean>): Promise<boolean> {
    const { contexts } = this.reported;
    // A sample does not hold everyone, so a rule for named people is not expected to match it.
    if (contexts.length < LEAST_SAMPLE || rule.conditions.some((one) => isUnfinished(one) || isIdList(one)))
      return false;
    const matches = this.compiler.all(
      rule.conditions.filter((condition) => this.canJudge(condition)),
      this.canJudgeLogic(rule.logic) ? rule.logic : null,
    );
    for (const context of contexts) {
      if (!(await goOn())) return false;
      const verdict = matches(EvaluationState.open(context, undefined, Date.now));
      if (verdict === true || verdict === null) return false;
    }
    return true;
  }

  private canJudge(condition: Condition): boolean {
    const holds = OPERATOR_INFO[condition.operator].attribute;
    if (holds === "none") return this.membership(String(condition.value)) !== null;
    // What another flag serves, and what time it is, will change.
    if (holds === "flag" || condition.value === NOW) return false;
    return !isIdList(condition) && this.reported.showsValuesOf(condition);
  }

  private canJudgeLogic(logic: Json | undefined): boolean {
    return attributesInLogic(logic).every(
      (attribute) => attribute !== null && this.reported.showsValuesOf({ attribute }),
    );
  }

  private membership(key: string): Predicate | null {
    if (!this.members.has(key)) {
      // Set first, so that a circle ends.
      this.members.set(key, null);
      const segment = this.segments.get(key);
      if (segment?.conditions.every((one) => this.canJudge(one)) && this.canJudgeLogic(segment.logic)) {
        const isEmpty = segment.conditions.length === 0 && segment.logic === null;
        this.members.set(key, isEmpty ? NEVER : once(this.compiler.all(segment.conditions, segment.logic)));
      }
    }
    return this.members.get(key) ?? null;
  }
}

/** Segments may name one segment by many ways, and it is evaluated once for each context. */
function once(predicate: Predicate): Predicate {
  return (state) => {
    const reached = (state.reached ??= new Map());
    if (!reached.has(predicate)) reached.set(predicate, predicate(state));
    return reached.get(predicate) as Verdict;
  };
}
