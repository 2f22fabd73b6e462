/** Names one page of a list. */
export interface Paging {
  /** Counted from 1. */
  page: number;
  pageSize: number;
}

/** One page of a list. */
export interface Paged<Item> extends Paging {
  items: Item[];
  /** How many items all the pages hold together. */
  total: number;
}

export const HIGHEST_PAGE = 1_000_000;

/** An empty list has one page, too. */
export function lastPage(total: number, pageSize: number): number {
  return Math.max(Math.ceil(total / pageSize), 1);
}

export function pageOfList<Item>(all: readonly Item[], { page, pageSize }: Paging): Paged<Item> {
  return { items: all.slice((page - 1) * pageSize, page * pageSize), total: all.length, page, pageSize };
}

export function mapPage<Item, View>(found: Paged<Item>, toView: (item: Item) => View): Paged<View> {
  return { ...found, items: found.items.map((item) => toView(item)) };
}

/** The page that a dashboard address asks for. Anything but a page's number means the first. */
export function pageInUrl(parameter: unknown): number {
  const page = Number(parameter);
  return Number.isSafeInteger(page) && page > 1 ? Math.min(page, HIGHEST_PAGE) : 1;
}
