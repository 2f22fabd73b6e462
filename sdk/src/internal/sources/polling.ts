import type { Snapshot } from "@/lib/engine/snapshot/snapshot";
import { toClientError } from "../common/errors";
import { sleep } from "../common/timers";
import { isLive, notLive } from "../http/refusal";
import type { ServerApi } from "../http/server-api";
import type { ClientParts } from "../store/client-parts";
import { checkSnapshot, parseJson } from "../store/format";
import type { OrderedFeed } from "../store/ordered-feed";
import { Backoff } from "./backoff";

const PATH = "/api/v1/feature-flags/bootstrap";

/** Fetches the bootstrap route, on demand or at intervals. */
export class Poller {
  /** As it came, since a proxy may have rewritten it. */
  private lastTag: { version: string; etag: string | undefined } | undefined;
  private running: AbortController | undefined;

  constructor(
    private readonly server: ServerApi,
    private readonly feed: OrderedFeed,
    private readonly parts: ClientParts,
  ) {}

  /** It rejects if no server is live, even when one of them has given a snapshot to go on with. */
  async fetch(options: { signal: AbortSignal; awaited?: boolean }): Promise<void> {
    const fallbacks: Snapshot[] = [];
    const ask = (url: string): Promise<void> =>
      this.server.request(
        url,
        { path: PATH, headers: this.conditions(), ...options },
        async (exchange, response) => {
          const text = await exchange.text();
          const unchanged = response.status === 304 && this.parts.store.engine;
          if (unchanged && !isLive(response.headers)) throw notLive(url);
          if (unchanged || options.signal.aborted) return;
          const subject = `The snapshot from ${url}`;
          const snapshot = checkSnapshot(parseJson(text, subject), subject);
          if (!isLive(response.headers)) {
            fallbacks.push(snapshot);
            throw notLive(url);
          }
          this.feed.snapshot(snapshot, "poll");
          this.lastTag = { version: snapshot.version, etag: response.headers.etag };
        },
      );
    try {
      await this.server.failOver(ask);
    } catch (error) {
      const [newest] = fallbacks.sort((a, b) => b.revision - a.revision);
      if (newest && !options.signal.aborted) this.feed.fallback(newest);
      throw error;
    }
  }

  /** Polls now and then at intervals, unless it already does. */
  start(onSuccess: () => void): void {
    if (this.running) return;
    this.running = new AbortController();
    void this.run(this.running.signal, onSuccess);
  }

  stop(): void {
    this.running?.abort();
    this.running = undefined;
  }

  private async run(signal: AbortSignal, onSuccess: () => void): Promise<void> {
    const { settings, status } = this.parts;
    const backoff = new Backoff(settings.pollIntervalMs);
    while (!signal.aborted) {
      const error = await this.fetch({ signal }).catch(toClientError);
      if (signal.aborted) return;
      if (error) {
        status.failed(error);
      } else {
        backoff.reset();
        onSuccess();
      }
      await sleep(error ? backoff.delayAfter(error) : settings.pollIntervalMs, signal);
    }
  }

  private conditions(): Record<string, string> {
    const held = this.parts.store.position?.version;
    if (held === undefined) return {};
    return { "if-none-match": (this.lastTag?.version === held && this.lastTag.etag) || `"${held}"` };
  }
}
