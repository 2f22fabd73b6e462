import { describeSkew, NOTABLE_SKEW_MS } from "@/lib/engine/snapshot/clock-skew";
import { TIME_HEADER } from "@/lib/engine/snapshot/protocol";
import type { Diagnostics } from "../common/diagnostics";
import { Listeners } from "../common/listeners";

/** Smaller differences are delays on the way, and change nothing. */
const TOLERANCE_MS = 500;
/** The server's clock may run a little slower than this machine's. */
const SLOWEST_RATE = 0.999;

/** The server's time, as this machine's clock and a correction. Until a server has answered there is no correction. */
export class ServerClock {
  /** How far this machine's clock is ahead of the server's. */
  skewMs: number | null = null;
  readonly corrections: Listeners<[]>;
  /** When `performance.now()` read `at`, the server's time was `time`, or up to `uncertaintyMs` later. */
  private last = { time: -Infinity, at: 0, uncertaintyMs: 0 };
  private warned = false;

  constructor(private readonly diagnostics: Diagnostics) {
    this.corrections = new Listeners(diagnostics);
  }

  readonly now = (): number => Date.now() - (this.skewMs ?? 0);

  /** Reads the answer to a request that was sent at `sentAt`, by `performance.now()`. */
  answered(header: (name: string) => unknown, sentAt: number): void {
    const time = Number(header(TIME_HEADER));
    // An answer with an age comes from a cache, with the time at which it was stored.
    if (!isTime(time) || Number(header("age")) > 0) return;
    const at = performance.now();
    this.last = { time, at, uncertaintyMs: at - sentAt };
    this.correct();
  }

  /** An event may have waited on its way, so it can put the server's time forward, but never back. */
  heard(time: unknown): void {
    if (!isTime(time)) return;
    const at = performance.now();
    const reached = this.last.time + (at - this.last.at) * SLOWEST_RATE;
    this.last = { ...this.last, time: Math.max(time, reached), at };
    this.correct();
  }

  private correct(): void {
    const [earliest, latest] = [this.last.time, this.last.time + this.last.uncertaintyMs];
    const now = Date.now();
    const fits = (skew: number): boolean =>
      now - skew >= earliest - TOLERANCE_MS && now - skew <= latest + TOLERANCE_MS;
    const former = this.skewMs ?? 0;
    this.skewMs = [former, 0].find(fits) ?? Math.round(now - (earliest + latest) / 2);
    if (this.skewMs === former) return;
    if (!this.warned && Math.abs(this.skewMs) >= NOTABLE_SKEW_MS) {
      this.warned = true;
      const skew = `This machine's clock is ${describeSkew(this.skewMs)}`;
      this.diagnostics.log(
        "warn",
        `${skew}, compared with the server's. Boosts and $now go by the server's.`,
      );
    }
    this.corrections.emit();
  }
}

function isTime(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}
