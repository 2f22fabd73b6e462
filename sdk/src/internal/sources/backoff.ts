import { MINUTE_MS } from "@/lib/base/time";
import type { DimmerClientError } from "../common/errors";
import { jittered } from "../common/timers";

const FIRST_DELAY_MS = 250;

/** A rejected key seldom comes right by itself, but it may, so it is tried again rarely rather than never. */
const REJECTED_KEY_DELAY_MS = 2 * MINUTE_MS;

/** Waits that double with each failure in a row. */
export class Backoff {
  private failures = 0;

  constructor(private readonly maxDelayMs: number) {}

  delayAfter(error: DimmerClientError): number {
    if (error.code === "key_rejected") return jittered(REJECTED_KEY_DELAY_MS);
    return error.retryAfterMs + jittered(Math.min(FIRST_DELAY_MS * 2 ** this.failures++, this.maxDelayMs));
  }

  reset(): void {
    this.failures = 0;
  }
}
