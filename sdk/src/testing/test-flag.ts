import { RE2JS } from "re2js";
import { isRecord, type Context, type Json, type Scalar } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import { trimCondition } from "@/lib/engine/conditions/trim";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import { DimmerClientError } from "../internal/common/errors";

const EVERYONE = "default";

function typeOf(value: Json): FlagType {
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "string") return "string";
  return typeof value === "number" ? "numeric" : "json";
}

export function flagForEveryone(key: string, value: Json): SnapshotFlag {
  return {
    key,
    type: typeOf(value),
    clientVisible: true,
    variants: [{ key: EVERYONE, value }],
    defaultVariantKey: EVERYONE,
    enabled: true,
    killSwitch: false,
    environmentDefaultVariantKey: null,
    dependsOn: null,
    holdoutId: null,
    rules: [],
  };
}

function refuse(message: string): never {
  throw new DimmerClientError("configuration", message);
}

/** A list's values are trimmed, so one with blanks around it needs a pattern. */
function oneOf(attribute: string, values: Scalar[]): Condition {
  const condition: Condition = { attribute, operator: "in", value: values };
  if (trimCondition(condition) === condition) return condition;
  const patterns = values.map((value) => RE2JS.quote(String(value)));
  return { attribute, operator: "regex", value: `^(?:${patterns.join("|")})$` };
}

function conditionsOf(attributes: Context, prefix = ""): Condition[] {
  return Object.entries(attributes).flatMap(([name, value]): Condition[] => {
    const attribute = prefix + name;
    // One that gave no condition would match everyone.
    if (isRecord(value) && Object.keys(value).length > 0) return conditionsOf(value, `${attribute}.`);
    const values: unknown[] = [value].flat();
    if (!values.every((item) => ["string", "number", "boolean"].includes(typeof item)))
      refuse(`The attribute "${attribute}" must be text, a number, a boolean or a list of those.`);
    return [oneOf(attribute, values as Scalar[])];
  });
}

/** The flag with one more rule, which outranks the earlier ones. */
export function withValueFor(flag: SnapshotFlag, value: Json, attributes: Context): SnapshotFlag {
  if (!isRecord(attributes) || Symbol.iterator in attributes || "then" in attributes)
    refuse('The attributes are an object such as { user: { plan: "pro" } }.');
  const priority = flag.rules.length + 1;
  const id = `case-${priority}`;
  return {
    ...flag,
    type: typeOf(value) === flag.type ? flag.type : "json",
    variants: [...flag.variants, { key: id, value }],
    rules: [...flag.rules, { id, priority, variantKey: id, conditions: conditionsOf(attributes) }],
  };
}
