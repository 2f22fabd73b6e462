import { defaultMethods, LogicEngine } from "json-logic-engine";
import { compareDigits, isRounded } from "../conditions/numbers";
import { Attribute, requirePath } from "../context/attribute";
import { spreadable } from "../context/members";
import { comparable, UnreadableContext } from "../context/plain-value";
import { Scope } from "../context/scope";
import { isTruthy } from "../flags/truthy";
import { LIMITS } from "../limits";

/** The operators of jsonlogic.com, but for `log`. The library's additions read inherited properties. */
export const LOGIC_OPERATORS: readonly string[] = [
  ...["var", "missing", "missing_some", "if", "?:", "==", "===", "!=", "!==", "!", "!!", "or", "and"],
  ...[">", ">=", "<", "<=", "max", "min", "+", "-", "*", "/", "%"],
  ...["map", "filter", "reduce", "all", "none", "some", "merge", "in", "cat", "substr"],
];

export class LogicTooCostly extends Error {}

/** A variable, or a number in the expression, has lost digits, and one id could be taken for another. */
export class LostDigits extends Error {
  constructor(
    readonly kind: "rounded" | "rounded_in_rule",
    readonly attribute: string,
  ) {
    super();
  }
}

const NO_NUMBERS: ReadonlySet<number> = new Set();

function lookUp(data: unknown, path: unknown): unknown {
  const whole = path === undefined || path === null || path === "";
  if (!(data instanceof Scope)) return whole ? comparable(data) : requirePath(data, String(path));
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

function variable([path, fallback = null]: unknown[], data: unknown, rounded: ReadonlySet<number>): unknown {
  const value = attributeValue(path, data);
  for (const item of Array.isArray(value) ? value : [value]) {
    if (isRounded(item)) throw new LostDigits("rounded", String(path));
    if (rounded.size > 0 && typeof item === "string" && rounded.has(Number(item)))
      throw new LostDigits("rounded_in_rule", String(path));
  }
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

/** Integers past 2^53 are held as text, which the library would order by alphabet. Their ranks order as they do. */
function ranked(operands: unknown[]): unknown[] {
  const hasLongText = operands.some((operand) => typeof operand === "string" && isRounded(Number(operand)));
  if (!hasLongText || operands.length > 3 || !operands.every((operand) => /^-?\d+$/.test(String(operand))))
    return operands;
  return operands.map((a) => operands.filter((b) => compareDigits(String(a), String(b)) === 1).length);
}

class Interpreter extends LogicEngine {
  stepsLeft = 0;
  /** The numbers past 2^53 in the running expression. */
  rounded = NO_NUMBERS;

  constructor() {
    // The optimiser is the library's way into its code generator.
    super(undefined, { disableInterpretedOptimization: true });
    this.addMethod("var", (args: unknown[], data: unknown) => variable(args, data, this.rounded));
    this.addMethod("missing", missing);
    this.addMethod("missing_some", missingSome);
    for (const name of ORDERINGS) {
      this.addMethod(name, (operands: unknown[], data: unknown, above: unknown[]) => {
        // `preserve` keeps the library from running a value as logic.
        const values = ranked(operands).map((preserve) => ({ preserve }));
        return defaultMethods[name].method(values, data, above, this);
      });
    }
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

/** Runs JSON Logic on plain data or on an evaluation's scope. Throws where an operator cannot use its input. */
export function runLogic(logic: unknown, data: unknown, rounded = NO_NUMBERS): unknown {
  interpreter ??= new Interpreter();
  interpreter.stepsLeft = LIMITS.logicSteps;
  interpreter.rounded = rounded;
  return interpreter.run(logic, data);
}
