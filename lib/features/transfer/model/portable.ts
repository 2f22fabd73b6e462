import { compareText, isRecord, withSortedKeys, type Json } from "@/lib/base/json";

/** Fields in the order in which people read them. Any other follows, by name. */
const FIELD_ORDER = `key id name description type tags owner clientVisible archived
  variants floatValues enabled killSwitch defaultVariantKey dependsOn holdoutId percentage level group parent priority
  attribute operator value caseInsensitive negate asImported lookup conditions logic rolloutPercentage rolloutSeed stickyBy bucketing
  variantKey weight variantWeights environments rules`.split(/\s+/);

function rank(field: string): number {
  const index = FIELD_ORDER.indexOf(field);
  return index === -1 ? FIELD_ORDER.length : index;
}

function sortedEntries(record: object): [string, unknown][] {
  return Object.entries(record).sort(([a], [b]) => compareText(a, b));
}

function isBlank(value: Json | undefined): boolean {
  if (typeof value === "object" && value !== null) return Object.keys(value).length === 0;
  return value == null || value === "" || value === false;
}

function portableEnvironments(environments: object): Json {
  return Object.fromEntries(
    sortedEntries(environments)
      .map(([key, setting]) => [key, toPortable(setting as object)] as const)
      .filter(([, setting]) => !Object.values(setting).every(isBlank)),
  );
}

/** A field as a file holds it, or undefined if leaving it out means the same. */
function portableField(field: string, value: unknown): Json | undefined {
  // These two hold users' own JSON, in which a blank is a value like any other.
  if (field === "value") return value === undefined ? undefined : (withSortedKeys(value) as Json);
  if (field === "logic") return value == null ? undefined : (withSortedKeys(value) as Json);
  // Its text is hashed, so empty text is not the same as none.
  if (field === "bucketing")
    return value == null ? undefined : (withSortedKeys(JSON.parse(JSON.stringify(value))) as Json);
  if (field === "enabled") return value as boolean;

  let portable = value as Json;
  if (field === "environments") portable = portableEnvironments(value as object);
  else if (Array.isArray(value)) portable = value.map((item) => (isRecord(item) ? toPortable(item) : item));
  return isBlank(portable) ? undefined : portable;
}

/** A document with its fields in a fixed order and its defaults left out: equal meanings give equal text. */
export function toPortable(document: object): Record<string, Json> {
  const portable: Record<string, Json> = {};
  for (const [field, value] of sortedEntries(document).sort(([a], [b]) => rank(a) - rank(b))) {
    const kept = portableField(field, value);
    if (kept !== undefined) portable[field] = kept;
  }
  return portable;
}
