import { isRecord, type Context } from "@/lib/base/json";
import type { ReportedContext } from "@/lib/features/insight";

/** Each value under the dotted path by which a condition names it. */
export function attributesOf(context: Context, prefix = ""): [path: string, value: unknown][] {
  return Object.entries(context).flatMap(([name, value]) =>
    isRecord(value) ? attributesOf(value, `${prefix}${name}.`) : [[prefix + name, value]],
  );
}

export function titleOf({ keys }: Pick<ReportedContext, "keys">): string {
  return keys.map(({ kind, key }) => `${kind} ${key}`).join(" · ") || "Without an id";
}
