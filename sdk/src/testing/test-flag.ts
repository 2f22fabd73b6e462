import { isRecord, type Context, type Json, type Scalar } from "@/lib/core/json";
import type { Condition } from "@/lib/core/schema/condition";
import type { FlagType } from "@/lib/core/schema/flag";
import type { SnapshotFlag } from "@/lib/core/snapshot/snapshot";
import { DimmerClientError } from "../client/errors";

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

function conditionsOf(attributes: Context, prefix = ""): Condition[] {
  return Object.entries(attributes).flatMap(([name, value]): Condition[] => {
    const attribute = prefix + name;
    if (isRecord(value) && !(value instanceof Date)) return conditionsOf(value, `${attribute}.`);
    const values: unknown[] = [value].flat();
    if (!values.every((item) => ["string", "number", "boolean"].includes(typeof item))) {
      const message = `The attribute "${attribute}" must be text, a number, a boolean or a list of those.`;
      throw new DimmerClientError("configuration", message);
    }
    return [{ attribute, operator: "in", value: values as Scalar[] }];
  });
}

/** The flag with one more rule, which outranks the earlier ones. */
export function withValueFor(flag: SnapshotFlag, value: Json, attributes: Context): SnapshotFlag {
  const priority = flag.rules.length + 1;
  const id = `case-${priority}`;
  return {
    ...flag,
    variants: [...flag.variants, { key: id, value }],
    rules: [...flag.rules, { id, priority, variantKey: id, conditions: conditionsOf(attributes) }],
  };
}
