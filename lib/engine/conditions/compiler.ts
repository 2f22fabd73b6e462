import type { Json } from "@/lib/base/json";
import { Attribute } from "../context/attribute";
import type { EvaluationState } from "../context/evaluation-state";
import { UnleashField } from "../context/unleash-field";
import type { Evaluation } from "../evaluation";
import { attributePredicate } from "./attribute-test";
import { BadValue } from "./bad-value";
import type { Condition } from "./condition";
import { compileLogic } from "./logic/logic";
import { isOperator, OPERATOR_INFO } from "./operators";
import { allOf, invert, UNSUPPORTED, type Predicate, type ValueTest } from "./predicate";
import { conditionToServe } from "./trim";
import { compileValueTest } from "./value-test";

/** How conditions reach what they name. */
export interface Links {
  segment(key: string): Predicate;
  flag(key: string): (state: EvaluationState) => Evaluation;
}

/** Longer lists are rarely repeated, and comparing them would cost more than it saves. */
const LONGEST_SHARED_LIST = 1_000;

// Outlives a compiler, so that relinking a segment does not rebuild its set of 100,000 ids.
const testsByCondition = new WeakMap<Condition, ValueTest>();

function valueTestOf(condition: Condition): ValueTest {
  let test = testsByCondition.get(condition);
  if (!test) testsByCondition.set(condition, (test = compileValueTest(conditionToServe(condition))));
  return test;
}

/**
 * Equal conditions share a predicate, which keeps a large snapshot in the processor's cache. None of these names a
 * flag or a segment, so compilers with different links may use the same.
 */
export class SharedParts {
  readonly predicates = new Map<string, Predicate>();
  readonly paths = new Map<string, Attribute>();
}

export class ConditionCompiler {
  constructor(
    private readonly links: Links,
    private readonly shared = new SharedParts(),
  ) {}

  /** All the conditions hold, and the logic, if there is any, is truthy. */
  all(conditions: readonly Condition[], logic?: Json): Predicate {
    const predicates = conditions.map((condition) => this.one(condition));
    return allOf(logic === undefined || logic === null ? predicates : [...predicates, compileLogic(logic)]);
  }

  one(condition: Condition): Predicate {
    const { attribute, operator, value, caseInsensitive, negate, asImported, lookup } = condition;
    if (!isOperator(operator) || (lookup ?? "unleash") !== "unleash") return UNSUPPORTED;
    const isLong = Array.isArray(value) && value.length > LONGEST_SHARED_LIST;
    if (isLong || OPERATOR_INFO[operator].attribute !== "path") return this.compile(condition);
    const identity = JSON.stringify([
      attribute,
      operator,
      value,
      caseInsensitive,
      negate,
      asImported,
      lookup,
    ]);
    let predicate = this.shared.predicates.get(identity);
    if (!predicate) this.shared.predicates.set(identity, (predicate = this.compile(condition)));
    return predicate;
  }

  private compile(condition: Condition): Predicate {
    try {
      return this.link(condition, valueTestOf(condition));
    } catch (error) {
      if (error instanceof BadValue) return UNSUPPORTED;
      throw error;
    }
  }

  private link(condition: Condition, test: ValueTest): Predicate {
    const { attribute, operator, value, negate, lookup } = condition;
    const { negative, value: shape } = OPERATOR_INFO[operator];
    const inverted = negative !== (negate === true);

    if (shape === "segment") {
      const isMember = this.links.segment(value as string);
      return inverted ? (state) => invert(isMember(state)) : isMember;
    }
    if (!attribute) return UNSUPPORTED;
    if (shape === "variants") {
      const evaluate = this.links.flag(attribute);
      return (state) => {
        const { reason, variantKey } = evaluate(state);
        return reason === "unsupported" ? null : test(variantKey, state) !== inverted;
      };
    }

    const plain = this.shared.paths.get(attribute) ?? new Attribute(attribute);
    this.shared.paths.set(attribute, plain);
    return attributePredicate(lookup ? new UnleashField(attribute) : plain, condition, test, inverted);
  }
}
