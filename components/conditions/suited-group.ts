import type { GroupName } from "./comparison-groups";

/** What services have sent for an attribute. */
interface Reported {
  type: string;
  values: readonly string[];
}

// These only order a list, so they may be rougher than the engine's parsers.
const BY_VALUES: [GroupName, RegExp][] = [
  ["address", /^(\d{1,3}(\.\d{1,3}){3}|[\da-f:]*::[\da-f:.]*|([\da-f]{1,4}:){7}[\da-f]{1,4})$/i],
  ["date", /^\d{4}-\d\d-\d\d([T ]|$)/],
  ["version", /^v?\d+\.\d+\.\d+([-+]|$)/],
  ["text", /^(\/|https?:\/\/|[^@\s]+@)/],
];

/** Each is tried on the last words of the name. */
const BY_NAME: [GroupName, RegExp][] = [
  ["values", /\b(id|key|uuid|code|zip)$/],
  ["address", /\b(ip|ipv4|ipv6|ip address|addr)$/],
  ["version", /\b(version|semver)$/],
  ["date", /\b(now|at|date|time|timestamp|since|until|created|updated|expires)$/],
  ["number", /\b(age|count|total|amount|score|seats|size|price|balance|days|quantity)$/],
  ["text", /\b(email|url|path|host|hostname|domain|agent|referr?er)$/],
];

/** "user.createdAt" becomes "user created at". */
function wordsOf(attribute: string): string {
  return attribute
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[^a-z\d]+/gi, " ")
    .trim()
    .toLowerCase();
}

/** The comparisons that are most likely wanted for an attribute. What services send counts for more than its name. */
export function suitedGroup(attribute: string, reported?: Reported): GroupName {
  const words = wordsOf(attribute);
  const byName = BY_NAME.find(([, pattern]) => pattern.test(words))?.[0];
  if (reported?.type === "boolean") return "values";
  // An id or a time may be sent as a number.
  if (reported?.type === "number") return byName === "values" || byName === "date" ? byName : "number";
  const values = reported?.values ?? [];
  const byValues = BY_VALUES.find(
    ([, pattern]) => values.filter((value) => pattern.test(value)).length > values.length / 2,
  )?.[0];
  return byValues ?? byName ?? "values";
}
