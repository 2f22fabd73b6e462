import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from "node:http";
import { finished, pipeline, type Readable } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { MIB } from "@/lib/base/size";
import type { Connections } from "./connections";

/** Far above any real snapshot, and below the longest string that V8 can make. */
export const MAX_MESSAGE_LENGTH = 256 * MIB;

export interface HttpRequest {
  url: string;
  headers: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
  connections: Connections;
  /** How long the server may be silent. */
  timeoutMs: number;
  /** Someone awaits the answer, so the process must stay alive for it. */
  awaited?: boolean;
}

/** One request and its response, on a socket that does not keep the process alive. */
export class Exchange {
  readonly response: Promise<{ status: number; headers: IncomingHttpHeaders }>;
  timedOutConnecting = false;
  private readonly request: ClientRequest;
  private readonly abandoning = new AbortController();
  private message: IncomingMessage | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private abortReason: Error | undefined;
  private reject: ((error: Error) => void) | undefined;

  constructor(private readonly options: HttpRequest) {
    const { url, headers, body, connections } = options;
    const method = body === undefined ? "GET" : "POST";
    this.request = connections.request(url, { method, headers, abandoned: this.abandoning.signal });
    this.request.on("socket", (socket) => socket.unref());
    this.response = new Promise((resolve, reject) => {
      this.reject = reject;
      this.request.on("error", reject);
      this.request.on("close", () => this.message ?? reject(new Error("the connection closed")));
      this.request.on("response", (message) => {
        this.message = message;
        this.watchdog?.refresh();
        resolve({ status: message.statusCode ?? 0, headers: message.headers });
      });
    });
    this.allowSilence(options.timeoutMs);
    this.request.end(body);
  }

  get isConnecting(): boolean {
    return !this.options.awaited && (this.request.socket?.connecting ?? true);
  }

  get isBackgroundRead(): boolean {
    return !this.options.awaited && this.options.body === undefined;
  }

  /** The server had already closed the kept-alive socket that this was sent on. */
  get hitClosedSocket(): boolean {
    return this.request.reusedSocket && !this.message && !this.abortReason;
  }

  allowSilence(ms: number): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => {
      this.timedOutConnecting = this.isConnecting;
      this.abort(new Error(`nothing came for ${ms} ms`));
    }, ms);
    if (!this.options.awaited) this.watchdog.unref();
  }

  /** Hands over the body as it arrives, decompressed. It rejects if the body is cut short, or `take` throws. */
  read(take: (chunk: string) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.message) return resolve();
      const body = decompressed(this.message).setEncoding("utf8");
      const onData = (chunk: string): void => {
        this.watchdog?.refresh();
        try {
          take(chunk);
        } catch (cause) {
          reject(cause);
          body.off("data", onData).destroy();
        }
      };
      finished(body.on("data", onData), (cause) =>
        cause ? reject(this.abortReason ?? new Error("the response was cut short", { cause })) : resolve(),
      );
    });
  }

  async text(): Promise<string> {
    let text = "";
    await this.read((chunk) => {
      text += chunk;
      if (text.length > MAX_MESSAGE_LENGTH) throw new Error("the response is too large");
    });
    return text;
  }

  abort(reason: Error): void {
    this.abortReason ??= reason;
    // A request that its agent has yet to give a socket reports no error.
    this.reject?.(reason);
    this.request.destroy(reason);
    this.abandoning.abort();
  }

  /** Leaves the socket for the next request if the response was read to its end. */
  release(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
    if (!this.message?.readableEnded) this.request.destroy();
  }
}

function decompressed(message: IncomingMessage): Readable {
  const encoding = message.headers["content-encoding"]?.toLowerCase();
  if (!encoding || encoding === "identity" || message.statusCode === 304) return message;
  // A failure of either stream reaches whoever reads the last.
  return pipeline(message, encoding === "br" ? createBrotliDecompress() : createUnzip(), () => {});
}
