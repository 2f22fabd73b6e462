import { SDK_HEADERS } from "@/lib/engine/snapshot/protocol";
import { closedError, DimmerClientError, handled, toClientError } from "../common/errors";
import type { ConnectionState } from "../common/status";
import { notLive } from "../http/refusal";
import { Backoff } from "../sources/backoff";
import type { ClientParts } from "../store/client-parts";
import { checkSnapshot, parseJson } from "../store/format";
import { OrderedFeed } from "../store/ordered-feed";
import type { Answer, FetchServerApi } from "./server-api";
import type { OnDemandTelemetry } from "./telemetry";
import { findWaitUntil, type WaitUntil } from "./wait-until";

const PATH = "/api/v1/feature-flags/bootstrap";

/** However tight the bound, a request has this long after `initialize()` to read its flags. */
const READING_TIME_MS = 1_000;

const STALE_READ =
  "A flag was read from a snapshot older than maxStalenessMs. " +
  "No stream stays open on this runtime, so await initialize() in every request.";

/** A clock that was set back says nothing of the age. */
function since(time: number): number {
  const now = Date.now();
  return now < time ? Infinity : now - time;
}

/**
 * Asks for the snapshot when `initialize()` finds it too old. Requests never wait for each other's `fetch`: a worker
 * cancels one when its own request ends, and its promise then never settles.
 */
export class OnDemandLifecycle {
  private readonly feed: OrderedFeed;
  private readonly backoff: Backoff;
  private readonly freshMs: number;
  /** When the last request that succeeded was sent. The answer may have waited in a frozen process. */
  private confirmedAt = -Infinity;
  private attendedAt = -Infinity;
  private retryAt = -Infinity;
  /** As it came, since a proxy may have rewritten it. */
  private etag: string | null = null;
  private waitUntil: WaitUntil | undefined;
  private closed = false;

  constructor(
    private readonly server: FetchServerApi,
    private readonly telemetry: OnDemandTelemetry,
    private readonly parts: ClientParts,
  ) {
    this.feed = new OrderedFeed(parts.store);
    this.backoff = new Backoff(parts.settings.maxReconnectDelayMs);
    this.freshMs = Math.max(parts.settings.maxStalenessMs, READING_TIME_MS);
  }

  state(): ConnectionState {
    const { state } = this.parts.status;
    return state === "connected" && since(this.confirmedAt) > this.freshMs ? "disconnected" : state;
  }

  initialize(): Promise<void> {
    return handled(this.prepare());
  }

  refresh(): Promise<void> {
    return handled(this.fetchSnapshot());
  }

  /** A program that calls `initialize()` only once gets a warning. It still gets a kill, but one read late. */
  noticeRead(): void {
    if (this.closed || !this.parts.store.engine) return;
    if (since(this.attendedAt) <= this.freshMs || since(this.confirmedAt) <= this.freshMs) return;
    const { diagnostics } = this.parts;
    this.attendedAt = Date.now();
    diagnostics.warnOnce(STALE_READ);
    const work = this.refreshIfDue();
    diagnostics.guard("The snapshot cannot be fetched in the background.", () => this.waitUntil?.(work));
  }

  async stop(): Promise<void> {
    this.closed = true;
    this.parts.status.close();
  }

  private async prepare(): Promise<void> {
    if (this.closed) throw closedError();
    const { settings, store, status } = this.parts;
    if (!store.engine) this.waitUntil ??= await findWaitUntil();
    await this.refreshIfDue();
    this.attendedAt = Date.now();
    status.settle();
    if (store.engine) return;
    const cause = status.error;
    if (cause?.code === "key_rejected") throw cause;
    if (settings.onInitTimeout === "throw") {
      throw new DimmerClientError("timeout", `No snapshot has arrived. ${cause?.message ?? ""}`.trim(), {
        cause,
      });
    }
  }

  private async refreshIfDue(): Promise<void> {
    const { settings, status } = this.parts;
    if (since(this.confirmedAt) < settings.maxStalenessMs || Date.now() < this.retryAt) return;
    // While the server is away, one request waits for it and the others go on.
    if (status.error) this.retryAt = Date.now() + settings.requestTimeoutMs;
    await Promise.allSettled([this.fetchSnapshot(), status.error || this.telemetry.reportIfDue()]);
  }

  private async fetchSnapshot(): Promise<void> {
    if (this.closed) throw closedError();
    const { status, store } = this.parts;
    const before = store.position;
    const sentAt = Date.now();
    const headers: Record<string, string> = this.etag ? { "if-none-match": this.etag } : {};
    // This tells a node that may be behind to catch up before it answers.
    if (before) headers[SDK_HEADERS.version] = encodeURIComponent(before.version);
    try {
      await this.server.request(
        { path: PATH, headers },
        (answer) => this.accept(answer),
        (answer) => this.fallBack(answer),
      );
    } catch (cause) {
      const error = toClientError(cause);
      const overtaken =
        this.confirmedAt > sentAt || (error.code === "stale_snapshot" && store.position !== before);
      if (overtaken) return;
      this.retryAt = Date.now() + this.backoff.delayAfter(error);
      status.failed(error);
      throw error;
    }
    this.confirmedAt = sentAt;
    this.retryAt = -Infinity;
    this.backoff.reset();
    status.succeeded("connected");
  }

  private fallBack({ url, status, text }: Answer): never {
    const subject = `The snapshot from ${url}`;
    if (status !== 304) {
      this.feed.fallback(checkSnapshot(parseJson(text, subject), subject));
      this.etag = null;
    }
    throw notLive(url);
  }

  private accept({ url, status, headers, text }: Answer): void {
    if (status === 304 && this.parts.store.engine) return;
    const subject = `The snapshot from ${url}`;
    this.feed.snapshot(checkSnapshot(parseJson(text, subject), subject), "poll");
    this.etag = headers.get("etag");
  }
}
