import { toClientError } from "../common/errors";
import { unref } from "../common/timers";
import type { ServerApi } from "../http/server-api";
import type { Source } from "../sources/source";
import type { ClientParts } from "../store/client-parts";

/** Ordinary work, such as collecting garbage, holds a process up for less than this. */
const SHORTEST_FREEZE_MS = 400;
const LONGEST_TICK_MS = 1_000;

/**
 * Notices that the process was frozen, as a serverless one is between invocations. Its sockets may have died
 * unnoticed, and data waiting in them is old, so the client closes them and asks the server again.
 */
export class FreezeWatch {
  /** The request for a fresh snapshot after the last freeze, while it is under way. It never rejects. */
  catchingUp: Promise<void> | undefined;
  private ticker: NodeJS.Timeout | undefined;
  private seenAt = { wall: 0, steady: 0 };
  private readonly freezeMs: number;

  constructor(
    private readonly source: Source,
    private readonly server: ServerApi,
    private readonly parts: ClientParts,
  ) {
    this.freezeMs = Math.max(parts.settings.maxStalenessMs, SHORTEST_FREEZE_MS);
  }

  start(): void {
    this.sinceLastSeen();
    this.ticker = unref(setInterval(() => this.check(), Math.min(this.freezeMs / 4, LONGEST_TICK_MS)));
  }

  stop(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
  }

  /** Callers do not wait for the next tick: on waking, a request's handler runs before any timer. */
  check(): void {
    if (!this.ticker) return;
    const { status } = this.parts;
    const pauseMs = this.sinceLastSeen();
    if (pauseMs <= this.freezeMs || status.refreshedAt === null) return;

    const error = new Error(`the process stood still for ${Math.round(pauseMs)} ms`);
    const wasPolling = status.state === "falling_back";
    this.server.dropConnections(error);
    const attempt: Promise<void> = this.source
      .refresh()
      .catch(toClientError)
      .then((failure) => {
        if (this.catchingUp !== attempt) return;
        this.catchingUp = undefined;
        if (status.state !== "disconnected") return;
        if (failure) status.failed(failure);
        // A stream says for itself when it is back.
        else if (!this.streams()) status.succeeded("connected");
        else if (wasPolling) status.succeeded("falling_back");
      });
    this.catchingUp = attempt;
    status.interrupted(error);
  }

  private streams(): boolean {
    const { origin } = this.parts.settings;
    return origin.kind === "server" && origin.stream;
  }

  /** Use both clocks: the monotonic one stops while a machine is suspended, and the wall clock can be set back. */
  private sinceLastSeen(): number {
    const { wall, steady } = this.seenAt;
    this.seenAt = { wall: Date.now(), steady: performance.now() };
    return Math.max(this.seenAt.wall - wall, this.seenAt.steady - steady);
  }
}
