import type { IncomingHttpHeaders } from "node:http";
import { retryAfterMs } from "@/lib/base/retry-after";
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

/** How long a receiver has asked to be left alone. */
export function askedHoldMs(headers: IncomingHttpHeaders): number | undefined {
  return retryAfterMs(headers, LONGEST_HOLD_MS);
}
