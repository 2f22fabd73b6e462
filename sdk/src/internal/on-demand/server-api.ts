import { LIVE_HEADER } from "@/lib/engine/snapshot/protocol";
import { closedError, DimmerClientError, toClientError } from "../common/errors";
import type { ServerOrigin } from "../common/settings";
import { identityHeaders } from "../http/identity";
import { combined, noAnswer, notLive, refusal } from "../http/refusal";
import type { ClientParts } from "../store/client-parts";

interface Call {
  path: string;
  headers: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
}

export interface Answer {
  url: string;
  status: number;
  headers: Headers;
  text: string;
}

/** Keeps a framework's `fetch` from caching. A worker with an old compatibility date throws on the option. */
function uncached(url: string): RequestInit {
  try {
    new Request(url, { cache: "no-store" });
    return { cache: "no-store" };
  } catch {
    return {};
  }
}

/** Requests to a Dimmer server with `fetch`. It keeps nothing of one request for the next, which a worker forbids. */
export class FetchServerApi {
  private closed = false;
  private lastWorkingUrl: string | undefined;

  constructor(
    private readonly origin: ServerOrigin,
    private readonly parts: ClientParts,
  ) {}

  /**
   * Tries each server, first the one that last answered, until `read` accepts a 2xx or 304 answer. With `fallBack`,
   * the answer of a server that has lost its database goes there, and only if no other gives one.
   */
  async request<T>(call: Call, read: (answer: Answer) => T, fallBack?: (answer: Answer) => T): Promise<T> {
    let fallback: Answer | undefined;
    const errors: DimmerClientError[] = [];
    for (const url of new Set([this.lastWorkingUrl ?? [], this.origin.urls].flat())) {
      if (this.closed) throw closedError();
      try {
        const answer = await this.send(url, call);
        if (fallBack && answer.headers.get(LIVE_HEADER) === "false") {
          fallback ??= answer;
          throw notLive(url);
        }
        const result = read(answer);
        this.lastWorkingUrl = url;
        return result;
      } catch (cause) {
        const error = toClientError(cause);
        if (error.code === "request_refused") throw error;
        errors.push(error);
      }
    }
    if (fallBack && fallback) return fallBack(fallback);
    throw combined(errors);
  }

  async post(path: string, body: unknown, { preferLive = false } = {}): Promise<string> {
    const call = { path, body: JSON.stringify(body), headers: { "content-type": "application/json" } };
    const textOf = ({ text }: Answer): string => text;
    return this.request(call, textOf, preferLive ? textOf : undefined);
  }

  close(): void {
    this.closed = true;
  }

  private async send(url: string, { path, headers, body }: Call): Promise<Answer> {
    const { service, requestTimeoutMs, initTimeoutMs } = this.parts.settings;
    const controller = new AbortController();
    const abortAfter = (ms: number): NodeJS.Timeout =>
      setTimeout(() => controller.abort(new Error(`nothing came for ${ms} ms`)), ms);
    let timer = abortAfter(requestTimeoutMs);
    const sentAt = performance.now();
    try {
      const response = await fetch(url + path, {
        ...uncached(url),
        method: body === undefined ? "GET" : "POST",
        headers: { ...identityHeaders(this.origin.sdkKey, service), ...headers },
        body,
        redirect: "manual",
        signal: controller.signal,
      });
      this.parts.store.clock.answered((name) => response.headers.get(name), sentAt);
      clearTimeout(timer);
      timer = abortAfter(initTimeoutMs);
      const { status } = response;
      const text = await response.text();
      if (response.ok || status === 304) return { url, status, headers: response.headers, text };
      throw refusal(url, { status, headers: Object.fromEntries(response.headers) }, text);
    } catch (cause) {
      throw cause instanceof DimmerClientError ? cause : noAnswer(url, cause);
    } finally {
      clearTimeout(timer);
    }
  }
}
