/** The one meaning of "on", for dependencies and `isEnabled`: `false`, `0`, `""`, `null`, `[]` and `{}` are not. */
export function isTruthy(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  for (const key in value) if (Object.hasOwn(value, key)) return true;
  return false;
}
