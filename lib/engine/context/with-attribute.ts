import { isRecord, type Context } from "@/lib/base/json";
import { ownProperty } from "./members";

function withSteps(holder: unknown, [name, ...rest]: string[], value: unknown): unknown {
  if (name === undefined) return value;
  const members = isRecord(holder) ? holder : {};
  return { ...members, [name]: withSteps(ownProperty(members, name), rest, value) };
}

/** A copy of the context that has `value` at a dotted path. */
export function withAttribute(context: Context, path: string, value: unknown): Context {
  return withSteps(context, path.split("."), value) as Context;
}
