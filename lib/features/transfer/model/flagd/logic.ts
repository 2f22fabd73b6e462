import { isRecord, type Json } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { Inexact } from "../foreign/match";

/** A JSON Logic operation, with its arguments always as a list. */
export function operationOf(expression: Json | undefined): { name: string; args: Json[] } | null {
  const [entry, ...others] = isRecord(expression) ? Object.entries(expression) : [];
  if (!entry || others.length > 0) return null;
  const [name, args] = entry as [string, Json];
  return { name, args: Array.isArray(args) ? args : [args] };
}

/** The attribute that a plain `{"var": ...}` reads. */
export function attributeOf(expression: Json | undefined): string | null {
  const operation = operationOf(expression);
  const [name] = operation?.name === "var" && operation.args.length === 1 ? operation.args : [];
  return typeof name === "string" && name !== "" ? name : null;
}

const FLAGD_OPERATIONS = ["starts_with", "ends_with", "sem_ver", "fractional"];

/** The first thing in an expression that only flagd knows. */
export function findFlagdOnly(expression: Json): string | undefined {
  if (typeof expression === "string") return expression.startsWith("$flagd") ? expression : undefined;
  if (typeof expression !== "object" || expression === null) return undefined;
  for (const [key, member] of Object.entries(expression)) {
    const found = FLAGD_OPERATIONS.includes(key) ? key : findFlagdOnly(member);
    if (found) return found;
  }
  return undefined;
}

/** Shared evaluators may name each other, and a few of them can expand beyond any memory. */
const MOST_EXPANDED_VALUES = 2_000_000;

type Evaluators = Readonly<Record<string, Json>>;

/** Returns a function that replaces each `{"$ref": NAME}` with the shared evaluator of that name. */
export function referenceExpander(): (expression: Json, evaluators: Evaluators) => Json {
  let budget = MOST_EXPANDED_VALUES;

  function expand(expression: Json, evaluators: Evaluators, depth: number, shared: boolean): Json {
    if (depth > LIMITS.nestingDepth)
      throw new Inexact("Its shared evaluators name each other in a circle, or nest too deeply.");
    if (shared && (budget -= 1) < 0)
      throw new Inexact("The file's shared evaluators expand to too much targeting.");
    if (Array.isArray(expression))
      return expression.map((item) => expand(item, evaluators, depth + 1, shared));
    if (typeof expression !== "object" || expression === null) return expression;
    const name = expression.$ref;
    if (typeof name !== "string")
      return Object.fromEntries(
        Object.entries(expression).map(([key, member]) => [
          key,
          expand(member, evaluators, depth + 1, shared),
        ]),
      );
    if (!Object.hasOwn(evaluators, name))
      throw new Inexact(`It uses the shared evaluator "${name}", which the file does not hold.`);
    return expand(evaluators[name] ?? null, evaluators, depth + 1, true);
  }

  return (expression, evaluators) => expand(expression, evaluators, 0, false);
}
