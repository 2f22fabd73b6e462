import { DimmerError } from "@/lib/base/errors";
import { countOf } from "@/lib/base/text/format";
import { MINUTE_MS, SECOND_MS } from "@/lib/base/time";
import { defineService } from "@/lib/kernel/runtime/runtime";

/** Lets `burst` attempts fail at once, and then one every `everyMs`. */
export interface Allowance {
  key: string;
  burst: number;
  everyMs: number;
}

export interface Throttle {
  /**
   * Counts an attempt as failed before it is checked, so that parallel guesses count too, or throws `rate_limited`.
   * A refused attempt is not counted, and so never makes the wait longer. The returned function forgives it.
   */
  attempt(allowances: readonly Allowance[], now?: number): () => void;
  size(): number;
}

const MOST_KEYS = 30_000;

export function createThrottle(mostKeys = MOST_KEYS): Throttle {
  /** For each key, the time at which its failures no longer count. The least recently used key comes first. */
  const clearAt = new Map<string, number>();

  return {
    attempt(allowances, clock = performance.now()) {
      // With fractions, a rounding error in the sums could refuse the last attempt of a burst.
      const now = Math.floor(clock);
      const debt = (key: string): number => Math.max(0, (clearAt.get(key) ?? now) - now);
      const waitMs = Math.max(
        ...allowances.map(({ key, burst, everyMs }) => debt(key) - (burst - 1) * everyMs),
      );
      if (waitMs > 0) {
        const wait = countOf(Math.ceil(waitMs / SECOND_MS), "second");
        throw new DimmerError("rate_limited", `Too many failed attempts. Try again in ${wait}.`);
      }

      for (const { key, everyMs } of allowances) {
        const until = now + debt(key) + everyMs;
        clearAt.delete(key);
        clearAt.set(key, until);
      }
      for (const [key, until] of clearAt) {
        if (until > now && clearAt.size <= mostKeys) break;
        clearAt.delete(key);
      }

      return () => {
        for (const { key, everyMs } of allowances) {
          const until = clearAt.get(key);
          if (until !== undefined) clearAt.set(key, until - everyMs);
        }
      };
    },
    size: () => clearAt.size,
  };
}

export const throttle = defineService("password-throttle", () => createThrottle());

/** The limit for a caller that we can identify: a known browser, or a session. */
export function ownAllowance(key: string): Allowance[] {
  return [{ key, burst: 5, everyMs: MINUTE_MS }];
}

/** One address alone cannot use up an account's allowance, which refills faster than its own. */
export function strangerAllowances(email: string, address: string): Allowance[] {
  return [
    ...ownAllowance(`pair ${address} ${email}`),
    { key: `address ${address}`, burst: 50, everyMs: MINUTE_MS / 10 },
    { key: `email ${email}`, burst: 25, everyMs: MINUTE_MS / 2 },
  ];
}
