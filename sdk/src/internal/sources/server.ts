import { toClientError, type DimmerClientError } from "../common/errors";
import type { ServerOrigin } from "../common/settings";
import { jittered, sleep } from "../common/timers";
import type { ServerApi } from "../http/server-api";
import type { ClientParts } from "../store/client-parts";
import { OrderedFeed } from "../store/ordered-feed";
import { Backoff } from "./backoff";
import { CacheFile } from "./cache-file";
import { Poller } from "./polling";
import type { Source } from "./source";
import { followStream } from "./stream";

/**
 * A stream that ends sooner counts as a failure. Otherwise a proxy that accepts and then drops connections would be
 * flooded.
 */
const STABLE_STREAM_MS = 5_000;
/** A node that has lost its database refuses cheaply, and a kill may come as soon as it has it back. */
const NOT_LIVE_DELAY_MS = 4_000;

/** Streams from the first server that will, and polls for as long as none does. */
export class ServerSource implements Source {
  private readonly stopping = new AbortController();
  private readonly feed: OrderedFeed;
  private readonly poller: Poller;
  private readonly cache: CacheFile | undefined;
  private streamError: DimmerClientError | undefined;

  constructor(
    private readonly origin: ServerOrigin,
    private readonly server: ServerApi,
    private readonly parts: ClientParts,
  ) {
    this.feed = new OrderedFeed(parts.store);
    this.poller = new Poller(server, this.feed, parts);
    this.cache = origin.cacheFile ? new CacheFile(origin.cacheFile, origin, parts) : undefined;
  }

  start(): void {
    void this.run();
  }

  async refresh(): Promise<void> {
    const { status, store } = this.parts;
    const before = store.position;
    try {
      await this.poller.fetch({ signal: this.stopping.signal, awaited: true });
    } catch (cause) {
      const overtaken = toClientError(cause).code === "stale_snapshot" && store.position !== before;
      if (!overtaken) throw cause;
    }
    status.refreshed();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.poller.stop();
    await this.cache?.close();
  }

  isHopeless(error: DimmerClientError): boolean {
    return error.code === "key_rejected";
  }

  letProcessExit(): void {
    this.server.letProcessExit();
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const { settings, status } = this.parts;
    await this.cache?.load(signal);
    if (signal.aborted) return;
    if (!this.origin.stream) return this.poller.start(() => status.succeeded("connected"));

    const backoff = new Backoff(settings.maxReconnectDelayMs);
    while (!signal.aborted) {
      const { error, liveMs } = await this.server
        .failOver((url) => this.streamFrom(url))
        .catch((cause) => ({ error: toClientError(cause), liveMs: null }));
      if (signal.aborted) return;
      this.streamError = error;
      if (liveMs === null) this.poller.start(() => status.succeeded("falling_back", this.streamError));
      else status.interrupted(error);
      if (liveMs !== null && liveMs >= STABLE_STREAM_MS) backoff.reset();
      const longestMs = error.code === "not_live" ? jittered(NOT_LIVE_DELAY_MS) : Infinity;
      await sleep(Math.min(backoff.delayAfter(error), longestMs), signal);
    }
  }

  /** Resolves when a stream that worked has ended, and rejects if it never did work. */
  private async streamFrom(url: string): Promise<{ error: DimmerClientError; liveMs: number }> {
    let liveSince: number | undefined;
    const error = await followStream(url, {
      server: this.server,
      feed: this.feed,
      heartbeatTimeoutMs: this.parts.settings.heartbeatTimeoutMs,
      signal: this.stopping.signal,
      onCurrent: () => {
        liveSince ??= performance.now();
        this.poller.stop();
        this.parts.status.succeeded("connected");
      },
    }).catch(toClientError);
    if (liveSince === undefined) throw error;
    return { error, liveMs: performance.now() - liveSince };
  }
}
