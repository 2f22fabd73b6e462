import type { Role } from "@/lib/base/roles";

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

export const KEY_PREFIXES = { API: "sk_live_", SDK: "sdk_live_", CLIENT: "pk_live_" } as const;
export type KeyType = keyof typeof KEY_PREFIXES;
