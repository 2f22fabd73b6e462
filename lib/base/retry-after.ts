import { SECOND_MS } from "./time";

/** The oldest form of an HTTP date names no zone, and means GMT like the others. */
function httpDate(text = ""): number {
  return /^[a-z]{3}/i.test(text) ? Date.parse(`${text.replace(/ GMT$/, "")} GMT`) : NaN;
}

/** `Retry-After` is seconds or a date. A date counts from the answer's own `Date`, as clocks differ. */
export function retryAfterMs(
  { "retry-after": asked = "", date }: { "retry-after"?: string; date?: string },
  longestMs: number,
): number | undefined {
  const wait = /^\d+(\.\d+)?$/.test(asked)
    ? Number(asked) * SECOND_MS
    : httpDate(asked) - (httpDate(date) || Date.now());
  return wait > 0 ? Math.min(wait, longestMs) : undefined;
}
