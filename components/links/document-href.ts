import type { SharedKind } from "@/lib/kernel/documents/overview";

/** Opening an environment also chooses it, so that the top bar agrees with the page. */
export function documentHref(kind: SharedKind, key: string): string {
  return `/${kind}s/${key}${kind === "environment" ? `?env=${key}` : ""}`;
}
