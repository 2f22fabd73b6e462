import type { IncomingHttpHeaders } from "node:http";
import { DAY_MS, SECOND_MS } from "@/lib/base/time";

/** The waits between attempts: eight attempts over about eighteen hours. */
const RETRY_SECONDS = [5, 60, 300, 1_800, 7_200, 18_000, 36_000];
/** Each wait is off by up to this share, so that what failed together does not come back together. */
const JITTER = 0.2;
const LONGEST_HOLD_MS = DAY_MS;

/** The wait after so many failed attempts, or nothing when they are used up. */
export function retryWaitMs(attempts: number): number | undefined {
  const seconds = RETRY_SECONDS[attempts - 1];
  return seconds && Math.round(seconds * SECOND_MS * (1 + JITTER * (2 * Math.random() - 1)));
}

/** The oldest form of an HTTP date names no zone, and means GMT like the others. */
function httpDate(text = ""): number {
  return /^[a-z]{3}/i.test(text) ? Date.parse(`${text.replace(/ GMT$/, "")} GMT`) : NaN;
}

/** `Retry-After` is seconds or a date. A date counts from the answer's own `Date`, as clocks differ. */
export function retryAfterMs({ "retry-after": asked = "", date }: IncomingHttpHeaders): number | undefined {
  const wait = /^\d+(\.\d+)?$/.test(asked)
    ? Number(asked) * SECOND_MS
    : httpDate(asked) - (httpDate(date) || Date.now());
  return wait > 0 ? Math.min(wait, LONGEST_HOLD_MS) : undefined;
}
