import { DimmerError } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { defineService } from "@/lib/server/runtime/runtime";
import type { KeyedRoute } from "./route";

const PER_SECOND = {
  management: LIMITS.managementRequestsPerSecond,
  reports: LIMITS.reportsPerSecond,
  client: LIMITS.clientRequestsPerSecond,
};

/** A key that has been quiet may spend this many seconds' worth at once. */
const BURST_SECONDS = 10;

/** A token bucket for each key and kind of route. Only known keys get here, which bounds the map. */
export const rateLimiter = defineService("rate-limiter", () => {
  const buckets = new Map<string, { tokens: number; at: number }>();
  return (keyId: string, rate: NonNullable<KeyedRoute["rate"]>, now = performance.now()): void => {
    const perSecond = PER_SECOND[rate];
    const full = perSecond * BURST_SECONDS;
    let bucket = buckets.get(rate + keyId);
    if (!bucket) buckets.set(rate + keyId, (bucket = { tokens: full, at: now }));
    bucket.tokens = Math.min(full, bucket.tokens + ((now - bucket.at) / 1000) * perSecond);
    bucket.at = now;
    if (bucket.tokens < 1)
      throw new DimmerError("rate_limited", `A key may make ${perSecond} such requests a second.`);
    bucket.tokens--;
  };
});
