import { isRecord, type Context } from "@/lib/base/json";
import { readPath } from "../context/attribute";
import { spreadable } from "../context/members";
import { isUnreadable, plainValue } from "../context/plain-value";

/** OpenFeature's `targetingKey` is the distinct id, and stands for `user.key` where that is absent. */
export function withTargetingKey(given: Context): Context {
  const context = spreadable(given);
  const { distinctId } = context;
  const targetingKey = readPath(context, "targetingKey");
  if (typeof targetingKey !== "string" || targetingKey === "") return context;
  const identified: Record<string, unknown> = { ...context, distinctId: distinctId ?? targetingKey };
  if (readPath(context, "user.key") != null) return identified;
  const user = plainValue(context.user);
  if (isRecord(user))
    identified.user = isUnreadable(user) ? user : { ...spreadable(user), key: targetingKey };
  // The literal key leaves alone a flat attribute called `user`, and a user from one of the SDK's other layers.
  else identified["user.key"] = targetingKey;
  return identified;
}
