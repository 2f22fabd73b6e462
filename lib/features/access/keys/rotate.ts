import { conflict } from "@/lib/base/errors";
import { rowSchema } from "@/lib/kernel/write/rows";
import { command } from "@/lib/kernel/write/verb";
import { oldSecretsAfter, rotationSchema } from "./grace";
import { hashAndLastFour, newSecret } from "./secret";
import { findKey, storeKey } from "./store";
import { keyStatus, keyView, type IssuedKey } from "./view";

export const rotateKey = command(
  { role: "admin", input: rotationSchema },
  async (change, input): Promise<IssuedKey> => {
    const { now, actor } = change;
    const key = await findKey(change.tx, input);
    const status = keyStatus(key, now);
    if (status === "revoked" || status === "expired")
      throw conflict(`The key "${key.name}" is ${status}: create a new one.`);

    const replaced = { hash: key.secretHash, lastFour: key.lastFour };
    const secret = newSecret(key.type);
    const rotated = await storeKey(change, "rotated", key, {
      ...hashAndLastFour(secret),
      oldSecrets: oldSecretsAfter(key, replaced, input.graceSeconds, now),
      rotatedAt: now,
      oldSecretLastUsedAt: key.lastUsedAt,
      createdBy: actor.userId ?? key.createdBy,
    });
    return { ...rotated, secret };
  },
);

export const endGrace = command({ role: "admin", input: rowSchema }, async (change, input) => {
  const key = await findKey(change.tx, input);
  if (keyStatus(key, change.now) !== "rotating") return keyView(key, change.now);
  return storeKey(change, "grace_ended", key, { oldSecrets: [] });
});
