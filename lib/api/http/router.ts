import { STATUS_CODES, type IncomingMessage, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { DimmerError } from "@/lib/core/errors";
import { toFailure } from "@/lib/server/runtime/failure";
import type { Runtime } from "@/lib/server/runtime/runtime";
import { authenticate } from "./authenticate";
import { createMatcher, type Match } from "./match";
import { rateLimiter } from "./rate-limit";
import { errorReply, send } from "./reply";
import type { Reply, Route, UpgradeRoute } from "./route";

/** Under these an unknown path is our 404. Any other belongs to the dashboard. */
const OWN_PATHS = /^\/(api\/v1|api\/ws|ofrep)(\/|$)/;
const NO_QUERY = new URLSearchParams();

const PREFLIGHT_HEADERS = {
  "access-control-allow-methods": "GET, POST",
  "access-control-allow-headers": "authorization, content-type, if-none-match, x-api-key, *",
  "access-control-max-age": "7200",
};

export interface Router {
  /** Returns false, having done nothing, if the request is the dashboard's. */
  request(incoming: IncomingMessage, outgoing: ServerResponse): boolean;
  upgrade(incoming: IncomingMessage, socket: Duplex, head: Buffer): boolean;
}

function splitUrl(url = "/"): [path: string, query: URLSearchParams] {
  const mark = url.indexOf("?");
  return mark === -1 ? [url, NO_QUERY] : [url.slice(0, mark), new URLSearchParams(url.slice(mark))];
}

function otherMethod({ methods }: Match, incoming: IncomingMessage, outgoing: ServerResponse): Reply {
  if (incoming.method === "OPTIONS" && [...methods.values()].some((route) => route.cors)) {
    allowAnyOrigin(outgoing);
    return { status: 204, headers: PREFLIGHT_HEADERS };
  }
  const allow = [...methods.keys()].join(", ");
  const message = `This path takes ${allow}.${incoming.method === "PATCH" ? " There is no PATCH: PUT replaces." : ""}`;
  return errorReply({ code: "invalid", message, issues: [] }, 405, { allow });
}

function allowAnyOrigin(outgoing: ServerResponse): void {
  outgoing
    .setHeader("access-control-allow-origin", "*")
    .setHeader("access-control-expose-headers", "etag, retry-after");
}

export function createRouter(
  runtime: Runtime,
  routes: readonly Route[],
  upgrades: readonly UpgradeRoute[],
): Router {
  const matchPath = createMatcher(routes);
  const spend = rateLimiter(runtime);

  function answer(
    match: Match,
    incoming: IncomingMessage,
    outgoing: ServerResponse,
    query: URLSearchParams,
  ): ReturnType<Route["handle"]> {
    const route = match.methods.get(incoming.method === "HEAD" ? "GET" : (incoming.method ?? ""));
    if (!route) return otherMethod(match, incoming, outgoing);
    if (route.cors) allowAnyOrigin(outgoing);
    const { params } = match;
    if (route.public) return route.handle({ runtime, incoming, outgoing, params, query });
    const key = authenticate(runtime, incoming, query, route.access);
    if (route.rate) spend(key.id, route.rate);
    return route.handle({ runtime, incoming, outgoing, params, query, key });
  }

  function fail(outgoing: ServerResponse, error: unknown): void {
    const reply = errorReply(toFailure(runtime, error));
    if (outgoing.headersSent) outgoing.destroy();
    else send(outgoing, reply);
  }

  return {
    request(incoming, outgoing) {
      try {
        const [path, query] = splitUrl(incoming.url);
        const match = matchPath(path);
        if (!match && !OWN_PATHS.test(path)) return false;
        if (!match) throw new DimmerError("not_found", "There is no such route. /api-docs lists them.");
        const outcome = answer(match, incoming, outgoing, query);
        if (outcome instanceof Promise) {
          outcome
            .then((reply) => reply && send(outgoing, reply))
            .catch((error: unknown) => fail(outgoing, error));
        } else if (outcome) send(outgoing, outcome);
      } catch (error) {
        fail(outgoing, error);
      }
      return true;
    },

    upgrade(incoming, socket, head) {
      const [path, query] = splitUrl(incoming.url);
      const route = upgrades.find((candidate) => candidate.path === path);
      if (!route) return false;
      try {
        route.open(
          { runtime, incoming, query, key: authenticate(runtime, incoming, query, route.access) },
          socket,
          head,
        );
      } catch (error) {
        const { status, headers, body = "" } = errorReply(toFailure(runtime, error));
        const fields = Object.entries({
          ...headers,
          connection: "close",
          "content-length": Buffer.byteLength(body),
        });
        socket.end(
          [
            `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
            ...fields.map((field) => field.join(": ")),
            "",
            body,
          ].join("\r\n"),
        );
      }
      return true;
    },
  };
}
