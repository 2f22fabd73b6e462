import { TIME_HEADER } from "@/lib/core/snapshot/protocol";
import { snapshotOf } from "../http/authenticate";
import { matchesEtag } from "../http/etag";
import type { Route } from "../http/route";

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/;

export const bootstrapRoute: Route = {
  method: "GET",
  path: "/api/v1/feature-flags/bootstrap",
  summary: "The environment's snapshot: flags, segments, holdouts, log levels and boosts.",
  access: { keys: ["SDK", "API"] },
  handle(request) {
    const snapshot = snapshotOf(request);
    request.outgoing.setHeader(TIME_HEADER, Date.now());
    const { "if-none-match": ifNoneMatch, "accept-encoding": encodings = "" } = request.incoming.headers;
    const cache = { etag: snapshot.etag, "cache-control": "private, no-cache", vary: "accept-encoding" };
    if (matchesEtag(ifNoneMatch, snapshot.etag)) return { status: 304, headers: cache };
    const headers = { ...cache, "content-type": "application/json" };
    if (!ACCEPTS_GZIP.test(encodings)) return { status: 200, headers, body: snapshot.json() };
    return snapshot
      .gzip()
      .then((body) => ({ status: 200, headers: { ...headers, "content-encoding": "gzip" }, body }));
  },
};
