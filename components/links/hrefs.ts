import type { NamedKind } from "@/lib/kernel/model/configuration";

export function flagHref(key: string): string {
  return `/flags/${encodeURIComponent(key)}`;
}

/** The parameter tells this page from that of a flag whose key is `new`. */
export const NEW_FLAG_HREF = "/flags/new?key=";

export function requestHref(id: string): string {
  return `/approvals/${id}`;
}

/** Opening an environment also chooses it, so that the top bar agrees with the page. */
export function documentHref(kind: NamedKind, key: string): string {
  return `/${kind}s/${key}${kind === "environment" ? `?env=${key}` : ""}`;
}
