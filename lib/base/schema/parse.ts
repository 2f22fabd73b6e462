import type { z } from "zod";
import { DimmerError, formatPath, invalid, type Issue, type Path } from "../errors";
import type { Refusing } from "../fields/unknown-field";
import { LIMITS } from "../limits";
import { findDroppedField } from "./unknown-fields";

const MOST_ISSUES = 20;

function textProblem(text: string): string | undefined {
  if (text.includes("\0")) return "Text cannot contain a NUL character.";
  if (!text.isWellFormed()) return "Text cannot contain half of a surrogate pair.";
  return undefined;
}

function walk(value: unknown, path: (string | number)[]): Issue | undefined {
  const issue = (message: string | undefined): Issue | undefined =>
    message === undefined ? undefined : { path: [...path], message };
  if (typeof value === "string") return issue(textProblem(value));
  if (typeof value === "number") return issue(Number.isFinite(value) ? undefined : "Enter a finite number.");
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return undefined;
  if (path.length >= LIMITS.nestingDepth)
    return issue(`Input may nest at most ${LIMITS.nestingDepth} levels deep.`);

  const members = value as Record<string | number, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    if (key === "__proto__") return issue('"__proto__" cannot be a property name.');
    if (typeof key === "string" && textProblem(key)) return issue(textProblem(key));
    path.push(key);
    const found = walk(members[key], path);
    path.pop();
    if (found) return found;
  }
  return undefined;
}

/** Finds what no field may hold, because a database or a recursive reader would fail on it. */
export function findUnstorable(value: unknown): Issue | undefined {
  return walk(value, []);
}

function invalidInput(issues: readonly Issue[]): DimmerError {
  const [first = { path: [], message: "The input is not valid." }] = issues;
  const place = first.path.length > 0 ? `${formatPath(first.path)}: ` : "";
  return new DimmerError("invalid", place + first.message, { issues: issues.slice(0, MOST_ISSUES) });
}

/** Parses outside input, or throws an `invalid` error whose issues stand under `at`. */
export function parseInput<S extends z.ZodType>(schema: S, input: unknown, at: Path = []): z.output<S> {
  const unstorable = findUnstorable(input);
  if (unstorable) throw invalid([...at, ...unstorable.path], unstorable.message);
  return parseShape(schema, input, at);
}

/** Throws for an unknown field whose loss could widen who is affected. Never call it on what is already stored. */
export function refuseDroppedFields(
  schema: z.ZodType,
  input: unknown,
  which: Refusing = "suspect",
  at: Path = [],
): void {
  const issue = findDroppedField(schema, input, which);
  if (issue) throw invalidInput([{ ...issue, path: [...at, ...issue.path] }]);
}

/** Like `parseInput`, for input that is never stored. */
export function parseShape<S extends z.ZodType>(schema: S, input: unknown, at: Path = []): z.output<S> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw invalidInput(
    result.error.issues.map(({ path, message }) => ({ path: [...at, ...(path as Path)], message })),
  );
}
