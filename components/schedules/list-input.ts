import type { QueryInput } from "../data/query-key";

const PAGE_SIZE = 20;
export const TABS = ["open", "ended"] as const;

export function listInput(tab: unknown, page = 1): QueryInput<"schedules.list"> {
  const ended = tab === "ended";
  return { status: ended ? "ended" : "open", byUpdate: ended, page, pageSize: PAGE_SIZE };
}
