/** Adds `?env=` to a path of the dashboard that has none. */
export function withEnvironment(href: string, environment: string | null): string {
  if (environment === null || !/^\/(?!\/)/.test(href)) return href;
  const url = new URL(href, "http://dashboard");
  if (!url.searchParams.has("env")) url.searchParams.set("env", environment);
  return url.pathname + url.search + url.hash;
}
