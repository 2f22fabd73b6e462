export type WaitUntil = (work: Promise<unknown>) => void;

/** Cloudflare cancels a request's `fetch` once it has been answered, unless it is handed to this function. */
export async function findWaitUntil(): Promise<WaitUntil | undefined> {
  // Not a literal, so that bundlers for other runtimes leave it alone.
  const name = ["cloudflare", "workers"].join(":");
  if (!("WebSocketPair" in globalThis)) return undefined;
  try {
    return ((await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as { waitUntil?: WaitUntil })
      .waitUntil;
  } catch {
    return undefined;
  }
}
