import { LogicEngine } from "json-logic-engine";
import { Attribute, readPath } from "../context/attribute";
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

function lookUp(data: unknown, path: unknown): unknown {
  const whole = path === undefined || path === null || path === "";
  if (!(data instanceof Scope)) return whole ? data : readPath(data, String(path));
  return whole ? { ...data.base, ...data.context } : new Attribute(String(path)).read(data);
}

function variable([path, fallback = null]: unknown[], data: unknown): unknown {
  const value = lookUp(data, path);
  return value === undefined || typeof value === "function" ? fallback : value;
}

function missing(paths: unknown[], data: unknown): unknown[] {
  return (Array.isArray(paths[0]) ? (paths[0] as unknown[]) : paths).filter((path) => {
    const value = variable([path], data);
    return value === null || value === "";
  });
}

function missingSome([needed, paths]: [number, unknown[]], data: unknown): unknown[] {
  const absent = missing([paths], data);
  return paths.length - absent.length >= needed ? [] : absent;
}

class Interpreter extends LogicEngine {
  stepsLeft = 0;

  constructor() {
    // The optimiser is the library's way into its code generator.
    super(undefined, { disableInterpretedOptimization: true });
    this.addMethod("var", variable);
    this.addMethod("missing", missing);
    this.addMethod("missing_some", missingSome);
  }

  override truthy(value: unknown): boolean {
    return value instanceof Date || isTruthy(value);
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
export function runLogic(logic: unknown, data: unknown): unknown {
  interpreter ??= new Interpreter();
  interpreter.stepsLeft = LIMITS.logicSteps;
  return interpreter.run(logic, data);
}
