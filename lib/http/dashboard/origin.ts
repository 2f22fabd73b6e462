import type { IncomingHttpHeaders } from "node:http";

/**
 * Whether a request comes from one of our own pages, or from no page at all. A browser attaches cookies whichever
 * page asks, but no page can forge these headers. A sibling host or port is "same-site", and so not enough.
 */
export function isOwnOrigin(headers: IncomingHttpHeaders, publicUrl: string): boolean {
  const { origin, host, "sec-fetch-site": site, "x-forwarded-host": forwardedHost } = headers;
  if (origin === undefined) return site === undefined || site === "same-origin" || site === "none";
  if (origin === publicUrl) return true;
  if (!URL.canParse(origin)) return false;
  if (site !== undefined) return site === "same-origin";

  // Browsers send Sec-Fetch-Site only over HTTPS and to localhost.
  const page = new URL(origin);
  if (publicUrl === `https://${page.host}`) return false;
  return page.host === host || page.host === forwardedHost?.toString().split(",")[0]?.trim();
}
