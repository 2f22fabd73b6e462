import type { Failure } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";

// Whether the server has been upgraded since this page was loaded.

let outdated = false;
const listeners = new Set<() => void>();

export const isOutdated = (): boolean => outdated;

export function onOutdated(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Looks at an answer for another version than the page's, or for a name that the server no longer knows. */
export function noteAnswer({ headers }: Response, failure?: Failure): void {
  const served = headers.get("x-dimmer-version");
  // A worker has no document.
  const own = globalThis.document?.documentElement.dataset.version;
  const unknownName = isRecord(failure?.details) && failure.details.outdated === true;
  if (outdated || !(unknownName || (served && own && served !== own))) return;
  outdated = true;
  for (const listener of listeners) listener();
}

/** An old page may send what the server no longer takes. Its user cannot mend that, so the error says what can. */
export function withReloadAdvice(failure: Failure): Failure {
  if (!outdated || failure.code !== "invalid") return failure;
  const message = `${failure.message} This page is from another version of Dimmer, so reloading it may help.`;
  return { ...failure, message };
}
