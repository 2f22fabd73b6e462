import { createHmac, timingSafeEqual } from "node:crypto";
import { DimmerError } from "@/lib/base/errors";
import { keyring } from "@/lib/features/access";
import type { KeyIdentity } from "@/lib/http/router/keys";
import type { Runtime } from "@/lib/kernel/runtime/runtime";

// An EventSource sends no headers, so its credential goes in the URL, which proxies log and providers store. So the
// URL holds a ticket instead of the key. A ticket is a one-way hash of a key, is the same on every node, stops
// working when the key does, and only lets its holder hear that something has changed.

export const EVENTS_PATH = "/ofrep/v1/events";

function ticketOf({ id, secretHash }: KeyIdentity): string {
  return `${id}.${createHmac("sha256", secretHash).update(EVENTS_PATH).digest("base64url")}`;
}

export function keyOfTicket(runtime: Runtime, ticket: string): KeyIdentity {
  const given = Buffer.from(ticket);
  const key = keyring(runtime)
    .secretsOf(ticket.split(".", 1)[0] ?? "")
    .find((candidate) => {
      const expected = Buffer.from(ticketOf(candidate));
      return expected.length === given.length && timingSafeEqual(expected, given);
    });
  if (key?.environment) return key;
  throw new DimmerError(
    "unauthenticated",
    "Use the address in a bulk evaluation's `eventStreams`, while its key works.",
  );
}

const described = new WeakMap<KeyIdentity, string>();

/** It names no origin, so that the provider uses the one by which it reached us. */
export function eventStreamsJson(key: KeyIdentity): string {
  let json = described.get(key);
  if (json === undefined) {
    json = JSON.stringify([
      { type: "sse", endpoint: { requestUri: `${EVENTS_PATH}?ticket=${ticketOf(key)}` } },
    ]);
    described.set(key, json);
  }
  return json;
}
