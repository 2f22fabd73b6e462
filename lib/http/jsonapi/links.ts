import { lastPage } from "@/lib/base/paging";
import type { KeyedRequest } from "../router/route";
import type { ListRequest } from "./resource";

type PageLinks = Record<"self" | "first" | "last", string> & Record<"prev" | "next", string | null>;

/** Through a proxy that is the public address. A caller that reaches the node directly may not reach that one. */
function originOf({ runtime: { settings }, incoming: { headers } }: KeyedRequest): string {
  const direct = `http://${headers.host}`;
  const proxied = headers["x-forwarded-for"] ?? headers["x-forwarded-proto"] ?? headers.forwarded;
  if (proxied || !headers.host || !URL.canParse(direct)) return settings.url;
  const { host, origin } = new URL(direct);
  return host === new URL(settings.url).host ? settings.url : origin;
}

export function pageLinks(
  request: KeyedRequest,
  path: string,
  { filter, sort, page, pageSize }: ListRequest,
  total: number,
): PageLinks {
  const base = originOf(request) + path;
  const query = new URLSearchParams(
    Object.entries(filter).map(([name, value]) => [`filter[${name}]`, value]),
  );
  if (sort.length > 0)
    query.set("sort", sort.map(({ field, descending }) => (descending ? `-${field}` : field)).join());
  query.set("page[size]", String(pageSize));
  function link(number: number): string {
    query.set("page[number]", String(number));
    return `${base}?${query}`;
  }

  const last = lastPage(total, pageSize);
  return {
    self: link(page),
    first: link(1),
    last: link(last),
    prev: page > 1 ? link(Math.min(page - 1, last)) : null,
    next: page < last ? link(page + 1) : null,
  };
}
