import type { KeyView } from "@/lib/features/access";

export const KEY_NOUNS: Record<KeyView["type"], string> = {
  API: "API key",
  SDK: "SDK key",
  CLIENT: "client key",
};

export function isUsable({ status }: KeyView): boolean {
  return status === "active" || status === "rotating";
}
