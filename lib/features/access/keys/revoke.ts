import { eq } from "drizzle-orm";
import { rowSchema } from "@/lib/kernel/write/rows";
import { command } from "@/lib/kernel/write/verb";
import { apiKeys } from "../tables";
import { findKey, recordKey, storeKey } from "./store";
import { keyView } from "./view";

export const revokeKey = command({ role: "admin", input: rowSchema, urgent: true }, async (change, input) => {
  const key = await findKey(change.tx, input);
  if (key.revokedAt) return keyView(key, change.now);
  return storeKey(change, "revoked", key, { revokedAt: change.now, oldSecrets: [] });
});

/** Ends a key as revoking does, and leaves only its history. */
export const deleteKey = command({ role: "admin", input: rowSchema }, async (change, input) => {
  const key = await findKey(change.tx, input);
  await change.tx.delete(apiKeys).where(eq(apiKeys.id, key.id));
  recordKey(change, "deleted", key, key, null);
  return null;
});
