import type { QueryInput } from "@/components/data/query-key";

const PAGE_SIZE = 25;
export const TABS = ["pending", "closed"] as const;

export function listInput(tab: unknown, page = 1): QueryInput<"approvals.list"> {
  return { status: tab === "closed" ? "closed" : "pending", page, pageSize: PAGE_SIZE };
}

/** What Home shows. */
export const FIRST_PENDING: QueryInput<"approvals.list"> = { status: "pending", pageSize: 5 };
