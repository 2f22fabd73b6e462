import type { QueryData } from "../data/query-key";

export type Webhook = QueryData<"webhooks.list">[number];

/** `change_request` as "change requests". */
export function kindLabel(kind: string): string {
  return { api_key: "keys", user: "people", group: "log groups" }[kind] ?? `${kind.replaceAll("_", " ")}s`;
}
