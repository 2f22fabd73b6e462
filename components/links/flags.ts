export function flagHref(key: string): string {
  return `/flags/${encodeURIComponent(key)}`;
}

/** The parameter tells this page from that of a flag whose key is `new`. */
export const NEW_FLAG_HREF = "/flags/new?key=";
