import { DimmerError } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { HOUR_MS, SECOND_MS } from "@/lib/base/time";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";
import type { KeyedRoute } from "./route";

const PER_SECOND = {
  management: LIMITS.managementRequestsPerSecond,
  reports: LIMITS.reportsPerSecond,
  client: LIMITS.clientRequestsPerSecond,
};

/** A key that has been quiet may spend this many seconds' worth at once. */
const BURST_SECONDS = 10;

/** A token bucket for each key and kind of route. Only known keys get here. */
export const rateLimiter = defineService("rate-limiter", (runtime) => {
  const buckets = new Map<string, { tokens: number; at: number }>();
  // A bucket that has filled up again is the same as no bucket, so it is dropped. Its key may have been deleted.
  every(runtime, "http", HOUR_MS, async () => {
    for (const [name, { at }] of buckets)
      if (performance.now() - at > BURST_SECONDS * SECOND_MS) buckets.delete(name);
  });
  return (keyId: string, rate: NonNullable<KeyedRoute["rate"]>, now = performance.now()): void => {
    const perSecond = PER_SECOND[rate];
    const full = perSecond * BURST_SECONDS;
    let bucket = buckets.get(rate + keyId);
    if (!bucket) buckets.set(rate + keyId, (bucket = { tokens: full, at: now }));
    bucket.tokens = Math.min(full, bucket.tokens + ((now - bucket.at) / SECOND_MS) * perSecond);
    bucket.at = now;
    if (bucket.tokens < 1)
      throw new DimmerError("rate_limited", `A key may make ${perSecond} such requests a second.`);
    bucket.tokens--;
  };
});
