import type { Fetcher } from "./fetch";

/** A web runtime's own `fetch` decides about proxies. */
export function fetcherFor(): Fetcher {
  return { fetch };
}
