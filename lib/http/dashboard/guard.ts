import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Failure } from "@/lib/base/errors";
import { version } from "@/package.json";
import { json, send } from "../router/reply";
import { clientAddress } from "./client-address";
import { isOwnOrigin } from "./origin";
import { REQUEST_HEADERS } from "./request-headers";
import { contentSecurityPolicy, securityHeaders } from "./security-headers";

export type Handler = (incoming: IncomingMessage, outgoing: ServerResponse) => Promise<void>;

const READS = new Set(["GET", "HEAD", "OPTIONS"]);

const FOREIGN_ORIGIN: Failure = {
  code: "forbidden",
  message:
    "This request came from another site. Behind a proxy, set DIMMER_URL to the address in the browser.",
  issues: [],
};

/**
 * Stands in front of Next: sets the security headers, and refuses writes from other origins. Next's own proxy.ts
 * would not do, since it cannot see the peer's address, and it keeps a second copy of every request's body.
 */
export function guardDashboard(publicUrl: string, dev: boolean, next: Handler): Handler {
  const fixed = securityHeaders(publicUrl).set("x-dimmer-version", version);
  return async (incoming, outgoing) => {
    const { headers } = incoming;
    const nonce = randomBytes(16).toString("base64");
    const policy = contentSecurityPolicy(nonce, dev);
    outgoing.setHeaders(fixed).setHeader("content-security-policy", policy);

    if (!READS.has(incoming.method ?? "") && !isOwnOrigin(headers, publicUrl))
      return send(outgoing, json({ failure: FOREIGN_ORIGIN }, 403));

    // Only a tab of an earlier release calls a server action.
    if (incoming.method === "POST" && headers["next-action"]) {
      delete headers["next-action"];
      incoming.url = "/api/dashboard/old-tab";
    }

    // Next finds the nonce for its own scripts in the request's policy.
    headers["content-security-policy"] = policy;
    headers[REQUEST_HEADERS.nonce] = nonce;
    headers[REQUEST_HEADERS.path] = incoming.url?.replace(/[?&]_rsc=[^&]*$/, "");
    headers[REQUEST_HEADERS.address] = clientAddress(
      incoming.socket.remoteAddress,
      headers["x-forwarded-for"]?.toString(),
    );
    return next(incoming, outgoing);
  };
}
