import type { IncomingHttpHeaders } from "node:http";
import { SDK_HEADERS } from "@/lib/engine/snapshot/protocol";
import { closedError, DimmerClientError, toClientError } from "../common/errors";
import type { ServerOrigin } from "../common/settings";
import { sleep } from "../common/timers";
import type { ClientParts } from "../store/client-parts";
import { Connections } from "./connections";
import { Exchange } from "./exchange";
import { identityHeaders, SDK_VERSION } from "./identity";
import { combined, isLive, noAnswer, notLive, refusal } from "./refusal";

/** Long enough for a finished script's event loop to find itself empty. */
const EXIT_WINDOW_MS = 100;
/** When no server is live, evaluations stay with one for this long before the others are tried again. */
const SETTLE_MS = 2_000;

interface Call {
  path: string;
  headers?: Record<string, string>;
  body?: string;
  awaited?: boolean;
  signal?: AbortSignal;
}

type Reader<T> = (
  exchange: Exchange,
  response: { status: number; headers: IncomingHttpHeaders },
) => Promise<T>;

/** Requests to a Dimmer server. Every failure is a `DimmerClientError` that names the URL. */
export class ServerApi {
  private readonly connections: Connections;
  private readonly open = new Set<Exchange>();
  private readonly closing = new AbortController();
  private readonly headers: Record<string, string>;
  private lastWorkingUrl: string | undefined;
  private settledUntil = 0;
  private pause: Promise<void> | undefined;

  constructor(
    private readonly origin: ServerOrigin,
    readonly instanceId: string,
    private readonly parts: ClientParts,
  ) {
    const { service } = parts.settings;
    this.connections = new Connections((message) => parts.diagnostics.warnOnce(message), origin.agent);
    this.headers = {
      ...identityHeaders(origin.sdkKey, service),
      "accept-encoding": "gzip, br",
      "user-agent": `dimmer-sdk-node/${SDK_VERSION}`,
      [SDK_HEADERS.instance]: instanceId,
    };
  }

  /** Sends `call` to one server, and hands a 2xx or 304 response to `read`. */
  async request<T>(url: string, call: Call, read: Reader<T>): Promise<T> {
    if (this.pause && !call.awaited) await this.pause;
    if (this.closing.signal.aborted || call.signal?.aborted) throw closedError();
    const sentAt = performance.now();
    const exchange = this.send(url, call);
    const abort = (): void => exchange.abort(closedError());
    call.signal?.addEventListener("abort", abort);
    this.open.add(exchange);
    try {
      const response = await exchange.response;
      if (response.status >= 300 && response.status !== 304) {
        throw refusal(url, response, await exchange.text().catch(() => ""), this.connections.proxyOf(url));
      }
      if (isLive(response.headers)) this.lastWorkingUrl = url;
      else if (this.lastWorkingUrl === url && performance.now() >= this.settledUntil)
        this.lastWorkingUrl = undefined;
      this.parts.store.clock.answered((name) => response.headers[name], sentAt);
      return await read(exchange, response);
    } catch (cause) {
      if (cause instanceof DimmerClientError) throw cause;
      // Otherwise attempts that overlap, or a long list of URLs, could keep a finished script alive for minutes.
      if (exchange.timedOutConnecting) this.letProcessExit();
      if (!exchange.hitClosedSocket) {
        throw noAnswer(url, cause, this.connections.proxyOf(url));
      }
    } finally {
      call.signal?.removeEventListener("abort", abort);
      this.open.delete(exchange);
      exchange.release();
    }
    return this.request(url, call, read);
  }

  /** Tries each URL in turn, until `attempt` succeeds with one. */
  async failOver<T>(attempt: (url: string) => Promise<T>, urls = this.origin.urls): Promise<T> {
    const errors: DimmerClientError[] = [];
    for (const url of urls) {
      try {
        return await attempt(url);
      } catch (cause) {
        const error = toClientError(cause);
        if (error.code === "closed" || error.code === "request_refused") throw error;
        errors.push(error);
      }
    }
    throw combined(errors);
  }

  /**
   * Posts JSON, first to the server that last answered, and gives the text of the response. With `preferLive`, the
   * answer of a server that has lost its database counts only if no other gives one.
   */
  async post(path: string, body: unknown, { awaited = false, preferLive = false } = {}): Promise<string> {
    const { error } = this.parts.status;
    if (error?.code === "key_rejected") throw error;
    const call = {
      path,
      awaited,
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    };
    const urls = new Set([this.lastWorkingUrl ?? [], this.origin.urls].flat());
    let fallback: { url: string; text: string } | undefined;
    const ask = (url: string): Promise<string> =>
      this.request(url, call, async (exchange, { headers }) => {
        const text = await exchange.text();
        if (!preferLive || isLive(headers) || performance.now() < this.settledUntil) return text;
        fallback ??= { url, text };
        throw notLive(url);
      });
    return this.failOver(ask, [...urls]).catch((error: unknown) => {
      if (!fallback) throw error;
      this.lastWorkingUrl = fallback.url;
      this.settledUntil = performance.now() + SETTLE_MS;
      return fallback.text;
    });
  }

  /** Node cannot unref a socket that is still connecting, so those are dropped, and none is opened for a moment. */
  letProcessExit(): void {
    this.pause ??= sleep(EXIT_WINDOW_MS, this.closing.signal).then(() => (this.pause = undefined));
    for (const exchange of this.open) {
      if (exchange.isConnecting) exchange.abort(new Error("the connection was not accepted in time"));
    }
  }

  /** Ends the stream, and every socket that is kept for later. Requests that someone awaits, and reports, go on. */
  dropConnections(reason: Error): void {
    for (const exchange of this.open) if (exchange.isBackgroundRead) exchange.abort(reason);
    this.connections.dropIdle();
  }

  close(): void {
    this.closing.abort();
    for (const exchange of this.open) exchange.abort(closedError());
    this.connections.close();
  }

  private send(url: string, { path, headers, body, awaited }: Call): Exchange {
    const held = this.parts.store.position?.version;
    return new Exchange({
      url: url + path,
      headers: {
        ...this.headers,
        ...(held && { [SDK_HEADERS.version]: encodeURIComponent(held) }),
        ...headers,
      },
      body,
      connections: this.connections,
      timeoutMs: this.parts.settings.requestTimeoutMs,
      awaited,
    });
  }
}
