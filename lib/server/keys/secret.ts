import { createHash, randomBytes } from "node:crypto";

export const KEY_PREFIXES = { API: "sk_live_", SDK: "sdk_live_", CLIENT: "pk_live_" } as const;
export type KeyType = keyof typeof KEY_PREFIXES;

export function newSecret(type: KeyType): string {
  return KEY_PREFIXES[type] + randomBytes(24).toString("hex");
}

/** A fast hash is enough: a secret is random, so there is nothing to guess. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
