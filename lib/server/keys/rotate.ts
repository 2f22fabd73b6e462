import { DimmerError } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { DEFAULT_GRACE_SECONDS, graceSecondsSchema } from "@/lib/core/schema/key";
import { rowSchema } from "../write/rows";
import { command } from "../write/verb";
import { fingerprint, newSecret } from "./secret";
import { findKey, storeKey } from "./store";
import { secretsInGrace, statusOf, viewOf, type IssuedKey } from "./view";

/** Issues a new secret. Secrets of earlier rotations keep their grace, but never past this one's. */
export const rotateKey = command(
  {
    role: "admin",
    input: rowSchema.extend({ graceSeconds: graceSecondsSchema.default(DEFAULT_GRACE_SECONDS) }),
  },
  async (change, input): Promise<IssuedKey> => {
    const { now, actor } = change;
    const key = await findKey(change.tx, input);
    const status = statusOf(key, now);
    if (status === "revoked" || status === "expired")
      throw new DimmerError("conflict", `The key "${key.name}" is ${status}: create a new one.`);

    const endsAt = new Date(now.getTime() + input.graceSeconds * 1000).toISOString();
    const earlier = secretsInGrace(key, now).map((old) => (old.endsAt > endsAt ? { ...old, endsAt } : old));
    const oldSecrets =
      input.graceSeconds === 0 ? [] : [...earlier, { hash: key.secretHash, lastFour: key.lastFour, endsAt }];
    if (oldSecrets.length > LIMITS.oldSecretsInGrace) {
      throw new DimmerError(
        "conflict",
        `A key can have ${LIMITS.oldSecretsInGrace} old secrets in their grace period: end the grace first.`,
      );
    }

    const secret = newSecret(key.type);
    const rotated = await storeKey(change, "rotated", key, {
      ...fingerprint(secret),
      oldSecrets,
      rotatedAt: now,
      oldSecretLastUsedAt: key.lastUsedAt,
      createdBy: actor.userId ?? key.createdBy,
    });
    return { ...rotated, secret };
  },
);

export const endGrace = command({ role: "admin", input: rowSchema }, async (change, input) => {
  const key = await findKey(change.tx, input);
  if (statusOf(key, change.now) !== "rotating") return viewOf(key, change.now);
  return storeKey(change, "grace_ended", key, { oldSecrets: [] });
});
