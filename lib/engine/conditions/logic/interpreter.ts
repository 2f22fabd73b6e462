import { defaultMethods, LogicEngine } from "json-logic-engine";
import { LIMITS } from "@/lib/base/limits";
import { Attribute, requirePath } from "../../context/attribute";
import { EvaluationState } from "../../context/evaluation-state";
import { spreadable } from "../../context/members";
import { comparable, UnreadableContext } from "../../context/plain-value";
import { longTextAsNumber, LongVariables, orderable } from "./long-numbers";
import { isTruthy } from "./truthy";

/** The operators of jsonlogic.com, but for `log`. The library's additions read inherited properties. */
export const LOGIC_OPERATORS: readonly string[] = [
  ...["var", "missing", "missing_some", "if", "?:", "==", "===", "!=", "!==", "!", "!!", "or", "and"],
  ...[">", ">=", "<", "<=", "max", "min", "+", "-", "*", "/", "%"],
  ...["map", "filter", "reduce", "all", "none", "some", "merge", "in", "cat", "substr"],
];

export class LogicTooCostly extends Error {}

function lookUp(data: unknown, path: unknown): unknown {
  const whole = path === undefined || path === null || path === "";
  if (!(data instanceof EvaluationState)) return whole ? comparable(data) : requirePath(data, String(path));
  return whole ? { ...data.base, ...spreadable(data.context) } : new Attribute(String(path)).read(data);
}

function attributeValue(path: unknown, data: unknown): unknown {
  try {
    const value = lookUp(data, path);
    const converts = Array.isArray(value) && value.some((item) => typeof item !== "string");
    return converts ? value.map((item) => comparable(item) ?? null) : value;
  } catch {
    throw new UnreadableContext();
  }
}

function variable([path, fallback = null]: unknown[], data: unknown, long: LongVariables): unknown {
  const value = attributeValue(path, data);
  long.note(path, value);
  return value === undefined ? fallback : value;
}

function missing(paths: unknown[], data: unknown): unknown[] {
  return (Array.isArray(paths[0]) ? (paths[0] as unknown[]) : paths).filter((path) => {
    const value = attributeValue(path, data);
    return value === undefined || value === null || value === "";
  });
}

function missingSome([needed, paths]: [number, unknown[]], data: unknown): unknown[] {
  const absent = missing([paths], data);
  return paths.length - absent.length >= needed ? [] : absent;
}

const ORDERINGS = [">", ">=", "<", "<="] as const;
const EQUALITIES = ["==", "===", "!=", "!=="] as const;

/** `preserve` keeps the library from running a value as logic. */
function asLiteral(value: unknown): unknown {
  return typeof value === "object" && value !== null ? { preserve: value } : value;
}

class Interpreter extends LogicEngine {
  stepsLeft = 0;
  long = new LongVariables();

  constructor() {
    // The optimiser is the library's way into its code generator.
    super(undefined, { disableInterpretedOptimization: true });
    this.addMethod("var", (args: unknown[], data: unknown) => variable(args, data, this.long));
    this.addMethod("missing", missing);
    this.addMethod("missing_some", missingSome);
    for (const name of ORDERINGS) this.addComparison(name, orderable);
    for (const name of EQUALITIES) {
      this.addComparison(name, (a, b) => {
        this.long.refuseLookalikes(a, [b]);
        return [a, b];
      });
    }
    this.addMethod("in", ([item, within]: [unknown, unknown[]]) => {
      if (Array.isArray(within)) this.long.refuseLookalikes(item, within);
      else this.long.refuseRounded([item]);
      return defaultMethods.in([item, within]);
    });
    this.addMethod("cat", (operands: unknown[]) => {
      this.long.refuseRounded(operands);
      return defaultMethods.cat.method(operands);
    });
    for (const name of ["max", "min"] as const)
      this.addMethod(name, (operands: unknown[]) => defaultMethods[name](operands.map(longTextAsNumber)));
  }

  /** The library's comparison, of each operand with the next, after `prepare` has seen the two. */
  private addComparison(
    name: (typeof ORDERINGS | typeof EQUALITIES)[number],
    prepare: (a: unknown, b: unknown) => unknown[],
  ): void {
    this.addMethod(name, (operands: unknown[], data: unknown, above: unknown[]) => {
      const compare = (values: unknown[]): unknown =>
        defaultMethods[name].method(values.map(asLiteral), data, above, this);
      if (operands.length < 2) return compare(operands);
      return operands.every((b, index) => index === 0 || compare(prepare(operands[index - 1], b)));
    });
  }

  override truthy(value: unknown): boolean {
    return isTruthy(value);
  }

  override run(logic: unknown, data?: unknown, options?: { above?: unknown }): unknown {
    if (--this.stepsLeft < 0) throw new LogicTooCostly();
    const result: unknown = super.run(logic, data, options);
    // `merge` and `cat` can double their input at every step, so what they build counts too.
    if (typeof logic === "object" && logic !== null && ("merge" in logic || "cat" in logic)) {
      this.stepsLeft -= (result as string | unknown[]).length;
    }
    return result;
  }
}

let interpreter: Interpreter | undefined;

/** Runs JSON Logic on plain data or on an evaluation's state. Throws where an operator cannot use its input. */
export function runLogic(logic: unknown, data: unknown, rounded?: ReadonlySet<number>): unknown {
  interpreter ??= new Interpreter();
  interpreter.stepsLeft = LIMITS.logicSteps;
  interpreter.long = new LongVariables(rounded);
  return interpreter.run(logic, data);
}
