import type { KeyType } from "@/lib/server/keys/secret";
import type { KeyView } from "@/lib/server/keys/view";
import type { Wire } from "../data/query-key";

export type Key = Wire<KeyView>;

export const KEY_NOUNS: Record<KeyType, string> = { API: "API key", SDK: "SDK key", CLIENT: "client key" };

export function isLive({ status }: Key): boolean {
  return status === "active" || status === "rotating";
}
