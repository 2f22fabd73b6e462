import { pageInUrl } from "@/lib/base/paging";

export const FILTER_NAMES = ["search", "kind", "key", "actor", "environment", "from", "to", "last"] as const;
export type Filter = Partial<Record<(typeof FILTER_NAMES)[number], string>>;

/** The audit page's state, from its URL. */
export function readHistoryQuery(parameter: (name: string) => string | null | undefined): {
  filter: Filter;
  page: number;
} {
  const given = FILTER_NAMES.map((name) => [name, parameter(name)]).filter(([, value]) => value);
  return { filter: Object.fromEntries(given), page: pageInUrl(parameter("page")) };
}
