import type { IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import { MINUTE_MS } from "@/lib/base/time";
import { Connections } from "./connections";

export interface FetchOptions {
  method?: string;
  headers: Record<string, string>;
  body?: string;
  redirect?: "manual";
  signal?: AbortSignal;
}

export interface Fetcher {
  fetch(url: string, options: FetchOptions): Promise<Response>;
  /** The address of the proxy that the requests go through. */
  proxy?: string;
}

const WITHOUT_BODY = [204, 205, 304];

function toResponse(message: IncomingMessage): Response {
  const status = message.statusCode ?? 0;
  const headers = Object.entries(message.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  if (WITHOUT_BODY.includes(status)) {
    message.resume();
    return new Response(null, { status, headers });
  }
  return new Response(Readable.toWeb(message) as ReadableStream, { status, headers });
}

/** A `fetch` for one server. Node's own ignores the proxy variables, so it is used only where they name no proxy. */
export function fetcherFor(server: string): Fetcher {
  const connections = new Connections((message) => process.emitWarning(message));
  const proxy = connections.proxyOf(server);
  if (!proxy) return { fetch };
  return {
    proxy,
    fetch: (url, { method, headers, body, signal }) =>
      new Promise<IncomingMessage>((resolve, reject) => {
        const request = connections.request(url, { method, headers, signal, abandoned: signal });
        request.on("socket", (socket) => socket.ref());
        // An unopened tunnel does not keep the process alive, and neither does the signal's timer.
        const keepAlive = setInterval(() => {}, MINUTE_MS);
        const fail = (cause: unknown): void => {
          clearInterval(keepAlive);
          reject(signal?.aborted ? signal.reason : new TypeError("fetch failed", { cause }));
        };
        request.on("error", fail).on("response", (message) => {
          clearInterval(keepAlive);
          resolve(message);
        });
        request.end(body);
      }).then(toResponse),
  };
}
