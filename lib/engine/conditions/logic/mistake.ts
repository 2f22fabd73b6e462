import { isRecord } from "@/lib/base/json";

/**
 * Plain text and a list of expressions are valid JSON Logic, but are true for everyone, so they are surely a mistake.
 */
export function logicMistake(logic: unknown): string | undefined {
  if (typeof logic === "string")
    return 'JSON Logic is an object such as {"==": [{"var": "user.plan"}, "pro"]}, not text.';
  return Array.isArray(logic) && logic.length > 0 && logic.every(isRecord)
    ? 'A list of expressions is true for everyone. Did you mean {"and": […]}?'
    : undefined;
}
