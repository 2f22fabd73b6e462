import { isNull } from "drizzle-orm";
import type { Role } from "@/lib/core/roles";
import { apiKeys } from "@/lib/db/schema";
import { defineService } from "../runtime/runtime";
import { every } from "../runtime/timers";
import { hashSecret, type KeyType } from "./secret";

/** One live secret of one key. */
export interface KeyIdentity {
  id: string;
  name: string;
  type: KeyType;
  environment: string | null;
  role: Role | null;
  createdBy: string | null;
  /** Tells a key's old secret from its new one during a rotation. */
  secretHash: string;
  expiresAt: Date | null;
}

export interface Keyring {
  /** Answers from memory. */
  authenticate(secret: string): KeyIdentity | null;
  /** Calls `onEnd` when this secret stops working. Returns the function that stops watching. */
  watch(key: KeyIdentity, onEnd: () => void): () => void;
  refresh(): Promise<void>;
}

const REFRESH_MS = 60_000;
const EXPIRY_CHECK_MS = 250;

export const keyring = defineService("keyring", (runtime): Keyring => {
  let live = new Map<string, KeyIdentity>();
  const watchers = new Map<string, Set<() => void>>();

  function find(secretHash: string): KeyIdentity | null {
    const key = live.get(secretHash);
    return key && (!key.expiresAt || key.expiresAt.getTime() > Date.now()) ? key : null;
  }

  const endWatches = every(runtime, "keys", EXPIRY_CHECK_MS, async () => {
    for (const [secretHash, callbacks] of watchers) {
      if (find(secretHash)) continue;
      watchers.delete(secretHash);
      for (const onEnd of callbacks) onEnd();
    }
  });

  const refresh = every(runtime, "keys", REFRESH_MS, async () => {
    const rows = await runtime.database.sql.select().from(apiKeys).where(isNull(apiKeys.revokedAt));
    live = new Map(rows.map((row) => [row.secretHash, row]));
    await endWatches();
  });
  runtime.events.on(
    "change",
    ({ events, reset }) => (reset || events.some(({ kind }) => kind === "api_key")) && refresh(),
  );

  return {
    authenticate: (secret) => find(hashSecret(secret)),
    watch({ secretHash }, onEnd) {
      const callbacks = watchers.get(secretHash) ?? new Set();
      watchers.set(secretHash, callbacks.add(onEnd));
      return () => void callbacks.delete(onEnd);
    },
    refresh,
  };
});
