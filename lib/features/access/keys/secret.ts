import crypto, { createHash, randomBytes } from "node:crypto";
import { KEY_PREFIXES, type KeyType } from "@/lib/http/router/keys";

export function newSecret(type: KeyType): string {
  return KEY_PREFIXES[type] + randomBytes(24).toString("hex");
}

const ISSUED = new RegExp(`^(${Object.values(KEY_PREFIXES).join("|")})[0-9a-f]{48}$`);

/** Whether `newSecret` could have made it. */
export function looksIssued(secret: string): boolean {
  return ISSUED.test(secret);
}

/** A fast hash is enough: a secret is random, so there is nothing to guess. */
export function hashSecret(secret: string): string {
  // Every request pays for this. The one-shot form is the cheaper, and came with Node 20.12.
  return crypto.hash?.("sha256", secret) ?? createHash("sha256").update(secret).digest("hex");
}

/** What is stored of a secret. */
export function hashAndLastFour(secret: string): { secretHash: string; lastFour: string } {
  return { secretHash: hashSecret(secret), lastFour: secret.slice(-4) };
}
