import { compareText, isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import type { ContextReport } from "@/lib/engine/snapshot/protocol";

export type Shape = NonNullable<ContextReport["shapes"]>[number];

const MOST_ATTRIBUTES = 500;
const MOST_VALUES = 50;
const LONGEST_VALUE = 200;

export interface AttributeSuggestion {
  attribute: string;
  /** The type that it has most often. */
  type: Shape["type"];
  /** In how many of the contexts it stands: 0 if only its shape was reported. */
  count: number;
  /** As text, the most common first. */
  values: string[];
}

class Tally<Key extends string> extends Map<Key, number> {
  add(key: Key, count = 1): void {
    this.set(key, (this.get(key) ?? 0) + count);
  }

  mostCommon(most: number): Key[] {
    const ranked = [...this].sort(([a, aCount], [b, bCount]) => bCount - aCount || compareText(a, b));
    return ranked.slice(0, most).map(([key]) => key);
  }
}

function scalarType(value: unknown): Shape["type"] | undefined {
  const type = typeof value;
  return type === "string" || type === "number" || type === "boolean" ? type : undefined;
}

/** The attributes that conditions could test, the most common first. */
export function summariseAttributes(
  contexts: readonly Context[],
  shapes: readonly Shape[],
): AttributeSuggestion[] {
  const counts = new Tally<string>();
  const details = new Map<string, { types: Tally<Shape["type"]>; values: Tally<string> }>();

  function note(attribute: string, type: Shape["type"], values: readonly unknown[], count: number): void {
    let detail = details.get(attribute);
    if (!detail) details.set(attribute, (detail = { types: new Tally(), values: new Tally() }));
    counts.add(attribute, count);
    detail.types.add(type, count);
    for (const value of values.slice(0, MOST_VALUES)) {
      const text = scalarType(value) ? String(value) : "";
      if (text !== "" && text.length <= LONGEST_VALUE) detail.values.add(text);
    }
  }

  function walk(holder: Context, prefix: string): void {
    for (const [name, value] of Object.entries(holder)) {
      const attribute = prefix + name;
      const type = scalarType(value);
      if (attribute.length > LIMITS.nameLength) continue;
      if (type) note(attribute, type, [value], 1);
      else if (Array.isArray(value)) note(attribute, "list", value, 1);
      else if (isRecord(value)) walk(value, `${attribute}.`);
    }
  }

  for (const context of contexts) walk(context, "");
  for (const { attribute, type } of shapes) note(attribute, type, [], 0);
  return counts.mostCommon(MOST_ATTRIBUTES).map((attribute) => ({
    attribute,
    type: details.get(attribute)?.types.mostCommon(1)[0] ?? "string",
    count: counts.get(attribute) ?? 0,
    values: details.get(attribute)?.values.mostCommon(MOST_VALUES) ?? [],
  }));
}
