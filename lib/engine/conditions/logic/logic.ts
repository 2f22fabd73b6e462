import type { Issue, Path } from "@/lib/base/errors";
import { isRecord, type Json } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { isRounded } from "../../context/numbers";
import { UnreadableContext } from "../../context/plain-value";
import { UNSUPPORTED, type Predicate } from "../predicate";
import { LOGIC_OPERATORS, LogicTooCostly, runLogic } from "./interpreter";
import { LostDigits } from "./long-numbers";
import { isTruthy } from "./truthy";

/** The first part of an expression that is not JSON Logic. */
export function findLogicIssue(logic: unknown, path: Path = []): Issue | null {
  if (typeof logic !== "object" || logic === null) return null;
  if (path.length > LIMITS.nestingDepth) {
    return { path, message: `JSON Logic may nest at most ${LIMITS.nestingDepth} levels deep.` };
  }
  if (isRecord(logic)) {
    const [operator, second] = Object.keys(logic);
    if (second !== undefined) {
      const message = `An object holds one operator, but this has "${operator}" and "${second}". Join them with "and" or "or".`;
      return { path, message };
    }
    if (operator !== undefined && !LOGIC_OPERATORS.includes(operator)) {
      return { path, message: `"${operator}" is not a JSON Logic operator.` };
    }
  }
  for (const [key, operand] of Array.isArray(logic) ? logic.entries() : Object.entries(logic)) {
    const issue = findLogicIssue(operand, [...path, key]);
    if (issue) return issue;
  }
  return null;
}

function roundedNumbersIn(logic: Json): number[] {
  if (typeof logic === "object" && logic !== null) return Object.values(logic).flatMap(roundedNumbersIn);
  return isRounded(logic) ? [logic] : [];
}

export function compileLogic(logic: Json): Predicate {
  if (findLogicIssue(logic)) return UNSUPPORTED;
  const rounded = new Set(roundedNumbersIn(logic));
  return (state) => {
    try {
      return isTruthy(runLogic(logic, state, rounded));
    } catch (error) {
      if (error instanceof UnreadableContext) throw error;
      if (error instanceof LostDigits) return state.warn(error.kind, error.attribute);
      // An attribute of the wrong type is no match.
      return error instanceof LogicTooCostly ? null : false;
    }
  };
}
