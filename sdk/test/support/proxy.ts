import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import zlib from "node:zlib";
import { onTestFinished } from "vitest";

export const STREAM = "/api/v1/stream";
export const BOOTSTRAP = "/api/v1/feature-flags/bootstrap";

interface Canned {
  status?: number;
  headers?: Record<string, string>;
  body?: string;
  /** Leaves the response open, as a stream's is. */
  open?: boolean;
}

/** `buffer` sends the headers and holds the body back. `truncate` cuts the connection in the middle of the body. */
export type Fault = "drop" | "stall" | "buffer" | "truncate" | "gzip" | "br" | Canned;

interface Seen {
  path: string;
  headers: http.IncomingHttpHeaders;
  body: any;
  status?: number;
}

export const frame = (event: string, data: unknown) => `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;

/** Answers as a node that holds `snapshot` would. */
export const serving =
  (snapshot: unknown) =>
  (path: string): Canned =>
    path === STREAM
      ? { headers: { "content-type": "text/event-stream" }, body: frame("snapshot", snapshot), open: true }
      : { body: JSON.stringify(snapshot) };

/** A proxy in front of `target` that misbehaves as `fault` says. It closes after the test. */
export async function startProxy(target: string, prefix = "") {
  const streams = new Map<http.ServerResponse, http.IncomingMessage>();

  function relay(upstream: http.IncomingMessage, response: http.ServerResponse, fault: Fault | undefined) {
    const { "content-length": length, "transfer-encoding": _chunked, ...headers } = upstream.headers;
    const compresses = fault === "gzip" || fault === "br";
    if (compresses) {
      headers["content-encoding"] = fault;
      if (headers.etag) headers.etag = `W/${headers.etag.replace(/^W\//, "")}`;
    } else if (length) response.setHeader("content-length", length);
    response.writeHead(upstream.statusCode!, headers).flushHeaders();
    upstream.on("error", () => response.destroy());

    if (fault === "truncate") {
      upstream.once("data", (chunk) =>
        response.write(chunk.subarray(0, chunk.length >> 1), () => response.destroy()),
      );
    } else if (compresses) {
      const compressor =
        fault === "gzip"
          ? zlib.createGzip({ flush: zlib.constants.Z_SYNC_FLUSH })
          : zlib.createBrotliCompress({ flush: zlib.constants.BROTLI_OPERATION_FLUSH });
      upstream.pipe(compressor).pipe(response);
    } else if (fault !== "buffer") upstream.pipe(response);
  }

  const server = http.createServer(async (request, response) => {
    const path = request.url!.slice(prefix.length);
    const body = await text(request).catch(() => "");
    const seen: Seen = { path, headers: request.headers, body: body && JSON.parse(body) };
    const fault = request.url!.startsWith(prefix) ? proxy.fault(path) : { status: 404 };
    proxy.requests.push(seen);
    if (fault === "stall") return;
    if (fault === "drop") return response.destroy();
    if (typeof fault === "object") {
      response.writeHead((seen.status = fault.status ?? 200), fault.headers).write(fault.body ?? "");
      return fault.open || response.end();
    }
    const headers = { ...request.headers, ...(fault && { "accept-encoding": "identity" }) };
    const forwarded = http.request(
      target + path,
      { method: request.method, headers, agent: false },
      (upstream) => {
        seen.status = upstream.statusCode;
        if (path === STREAM) streams.set(response, upstream);
        relay(upstream, response, fault);
      },
    );
    forwarded.on("error", () => response.destroy()).end(body);
    response.on("close", () => {
      streams.delete(response);
      forwarded.destroy();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const proxy = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    fault: (_path: string): Fault | undefined => undefined,
    requests: [] as Seen[],
    to: (path: string) => proxy.requests.filter((request) => request.path === path),
    openStreams: () => streams.size,
    /** Breaks every connection. */
    cut: () => server.closeAllConnections(),
    /** Leaves the streams open, and passes nothing more along them. */
    silence: () => streams.forEach((upstream) => upstream.unpipe()),
    inject: (chunk: string | Buffer) => streams.forEach((_upstream, response) => response.write(chunk)),
  };
  onTestFinished(() => {
    server.close();
    proxy.cut();
  });
  return proxy;
}
