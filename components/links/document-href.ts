import type { NamedKind } from "@/lib/kernel/model/configuration";

/** Opening an environment also chooses it, so that the top bar agrees with the page. */
export function documentHref(kind: NamedKind, key: string): string {
  return `/${kind}s/${key}${kind === "environment" ? `?env=${key}` : ""}`;
}
