import { STATUS_CODES, type OutgoingHttpHeaders, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { STATUS_OF, type ErrorCode, type Failure, type Path } from "@/lib/base/errors";
import type { Reply } from "./route";

export const JSON_API = "application/vnd.api+json";

export function json(body: unknown, status = 200, headers?: OutgoingHttpHeaders): Reply {
  return { status, headers: { "content-type": "application/json", ...headers }, body: JSON.stringify(body) };
}

export function jsonApi(body: unknown, status = 200, headers?: OutgoingHttpHeaders): Reply {
  return json(body, status, { "content-type": JSON_API, ...headers });
}

const HEADERS_OF: Partial<Record<ErrorCode, OutgoingHttpHeaders>> = {
  unauthenticated: { "www-authenticate": "Bearer" },
  rate_limited: { "retry-after": "1" },
  unavailable: { "retry-after": "1" },
};

/** An issue whose path starts with this step is about a query parameter, not the body. */
export const IN_QUERY = "?";

function sourceOf(path: Path): { pointer: string } | { parameter: string } {
  if (path[0] === IN_QUERY) return { parameter: String(path[1]) };
  return {
    pointer: path.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
  };
}

/** The JSON:API error document, which every route's errors share. */
export function errorReply(
  { code, message, issues, details }: Failure,
  status = STATUS_OF[code],
  headers = HEADERS_OF[code],
): Reply {
  const shared = { status: String(status), code, title: STATUS_CODES[status], meta: details ?? undefined };
  const located = issues.length === 0 && code === "invalid" ? [{ path: [], message }] : issues;
  const errors = located.map((issue) => ({ ...shared, detail: issue.message, source: sourceOf(issue.path) }));
  const unique = [
    ...new Map(errors.map((error) => [JSON.stringify([error.detail, error.source]), error])).values(),
  ];
  return jsonApi({ errors: unique.length > 0 ? unique : [{ ...shared, detail: message }] }, status, headers);
}

export function send(outgoing: ServerResponse, { status, headers = {}, body }: Reply): void {
  if (body !== undefined) headers["content-length"] = Buffer.byteLength(body);
  outgoing.writeHead(status, headers).end(body);
}

/** Answers and closes where there is no `ServerResponse`: on an upgrade, or a request that cannot be parsed. */
export function sendOnSocket(socket: Duplex, { status, headers, body = "" }: Reply): void {
  const fields = Object.entries({
    ...headers,
    connection: "close",
    "content-length": Buffer.byteLength(body),
  });
  const lines = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...fields.map((field) => field.join(": "))];
  socket.end(`${lines.join("\r\n")}\r\n\r\n${body}`, () => socket.destroy());
}
