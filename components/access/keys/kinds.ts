import type { KeyView } from "@/lib/features/access";
import type { KeyType } from "@/lib/http/router/keys";

export const KEY_NOUNS: Record<KeyType, string> = { API: "API key", SDK: "SDK key", CLIENT: "client key" };

export function isUsable({ status }: KeyView): boolean {
  return status === "active" || status === "rotating";
}
