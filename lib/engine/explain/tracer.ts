import type { Json } from "@/lib/base/json";
import { compilerFor, type Graph } from "../compile/graph";
import type { ConditionCompiler } from "../conditions/compiler";
import type { Condition } from "../conditions/condition";
import { compileLogic } from "../conditions/logic/logic";
import { isOperator, OPERATOR_INFO } from "../conditions/operators";
import type { Predicate, Verdict } from "../conditions/predicate";
import { Attribute } from "../context/attribute";
import type { EvaluationState } from "../context/evaluation-state";
import { UNREADABLE_VALUE } from "../context/plain-value";
import { UnleashField } from "../context/unleash-field";
import type { ConditionTrace, MatchTrace } from "./explanation";

const DEEPEST_SEGMENT = 8;

/** A reported context may have a part that could not be read. */
function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** Records what the compiled predicates answer for one context. It decides nothing itself. */
export class ConditionTracer {
  private readonly compiler: ConditionCompiler;
  private readonly opened = new Set<string>();

  constructor(
    private readonly graph: Graph,
    private readonly state: EvaluationState,
  ) {
    this.compiler = compilerFor(graph);
  }

  match(conditions: readonly Condition[], logic?: Json): MatchTrace {
    this.opened.clear();
    return {
      ...this.parts(conditions, logic, 0),
      verdict: this.verdictOf(this.compiler.all(conditions, logic)),
    };
  }

  private verdictOf(predicate: Predicate): Verdict {
    return orElse(() => predicate(this.state), null);
  }

  private parts(
    conditions: readonly Condition[],
    logic: Json | undefined,
    depth: number,
  ): Omit<MatchTrace, "verdict"> {
    return {
      conditions: conditions.map((condition) => this.condition(condition, depth)),
      logic:
        logic === undefined || logic === null
          ? null
          : { expression: logic, verdict: this.verdictOf(compileLogic(logic)) },
    };
  }

  private condition(condition: Condition, depth: number): ConditionTrace {
    const { attribute, operator, value, lookup } = condition;
    const trace = { condition, actual: undefined, verdict: this.verdictOf(this.compiler.one(condition)) };
    switch (isOperator(operator) ? OPERATOR_INFO[operator].attribute : null) {
      case "path": {
        const path = lookup ? new UnleashField(attribute) : new Attribute(attribute);
        return { ...trace, actual: orElse(() => path.read(this.state), UNREADABLE_VALUE) };
      }
      case "flag":
        return {
          ...trace,
          actual: orElse(() => this.graph.flags.get(attribute)?.resolve(this.state).variantKey, undefined),
        };
      case "none":
        return { ...trace, segment: this.segment(String(value), depth + 1) };
      default:
        return trace;
    }
  }

  /** A segment is opened only where it first appears, or shared ones would multiply the trace. */
  private segment(key: string, depth: number): MatchTrace | undefined {
    const member = this.graph.segments.get(key);
    if (!member || member.cyclic || depth > DEEPEST_SEGMENT || this.opened.has(key)) return undefined;
    this.opened.add(key);
    const { conditions, logic } = member.definition;
    return {
      ...this.parts(conditions, logic, depth),
      verdict: this.verdictOf((state) => member.resolve(state)),
    };
  }
}
