/** About how long a value is as JSON, without making that text. Escapes are not counted. */
export function jsonLength(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  if (typeof value !== "object" || value === null) return String(value).length;
  let length = 1;
  if (Array.isArray(value)) for (const item of value) length += jsonLength(item) + 1;
  else for (const [name, member] of Object.entries(value)) length += name.length + 4 + jsonLength(member);
  return length;
}
