import { isRecord, type Context } from "@/lib/base/json";
import { comparable, isUnreadable } from "@/lib/engine/context/plain-value";
import type { ContextReport } from "@/lib/engine/snapshot/protocol";

export type Shape = NonNullable<ContextReport["shapes"]>[number];

/** The path and type of each attribute in a context that has been through JSON. */
export function shapesOf(context: Context, prefix = ""): Shape[] {
  return Object.entries(context).flatMap(([name, held]): Shape[] => {
    if (isRecord(held) && isUnreadable(held)) return [];
    const value = comparable(held);
    const attribute = prefix + name;
    if (isRecord(value)) return shapesOf(value, `${attribute}.`);
    if (Array.isArray(value)) return [{ attribute, type: "list" }];
    const type = typeof value;
    return type === "string" || type === "number" || type === "boolean" ? [{ attribute, type }] : [];
  });
}
