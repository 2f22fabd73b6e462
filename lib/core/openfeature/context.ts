import { readPath } from "../context/attribute";
import { isRecord, type Context } from "../json";

/** OpenFeature's `targetingKey` is the distinct id, and stands for `user.key` where that is absent. */
export function withTargetingKey(context: Context): Context {
  const { targetingKey, distinctId, user } = context;
  if (typeof targetingKey !== "string" || targetingKey === "") return context;
  const identified: Record<string, unknown> = { ...context, distinctId: distinctId ?? targetingKey };
  if (readPath(context, "user.key") != null) return identified;
  if (isRecord(user)) identified.user = { ...user, key: targetingKey };
  // The literal key leaves alone a flat attribute called `user`, and a user from one of the SDK's other layers.
  else identified["user.key"] = targetingKey;
  return identified;
}
