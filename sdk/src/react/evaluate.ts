import type { Json } from "@/lib/base/json";
import { LIVE_HEADER } from "@/lib/engine/snapshot/protocol";
import type { BrowserFlagDetails } from "../internal/browser/details";
import type { DetailsByKey } from "./store";

export interface OfrepEndpoint {
  url: string;
  clientKey: string;
  distinctId?: string | undefined;
  signedContext?: string | undefined;
}

export interface Evaluated {
  flags: DetailsByKey;
  etag: string | null;
  eventsUrl: string | undefined;
  /** False from a node that has lost its database. */
  live: boolean;
}

interface BulkBody {
  flags?: { key: string; value?: Json; variant?: string; reason: BrowserFlagDetails["reason"] }[];
  eventStreams?: { endpoint: { requestUri: string } }[];
  errorCode?: string;
  errorDetails?: string;
  errors?: { detail: string }[];
}

const TIMEOUT_MS = 10_000;

/** The server has refused the signed context. */
export class ContextRefused extends Error {}

/** One OFREP bulk evaluation. It gives `known` itself if nothing has changed. */
export async function evaluate(
  { url, clientKey, distinctId, signedContext }: OfrepEndpoint,
  known: Evaluated | undefined,
  changeTag: string | undefined,
): Promise<Evaluated> {
  if (!url || !clientKey) throw new Error("DimmerProvider needs a url and a clientKey.");
  // Any other key would work, and show every visitor the flags that are not meant for them.
  if (!clientKey.startsWith("pk_"))
    throw new Error("The clientKey must be a client key, pk_live_…: any other is a secret.");
  const base = url.replace(/\/+$/, "");
  const query = changeTag ? `?flagConfigEtag=${encodeURIComponent(changeTag)}` : "";
  const response = await fetch(`${base}/ofrep/v1/evaluate/flags${query}`, {
    method: "POST",
    headers: {
      authorization: `Bearer ${clientKey}`,
      "content-type": "application/json",
      ...(known?.etag && { "if-none-match": known.etag }),
    },
    body: JSON.stringify({ context: { targetingKey: distinctId, signedContext } }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (known && response.status === 304) return known;

  const body: BulkBody = (await response.json().catch(() => null)) ?? {};
  if (!response.ok || !Array.isArray(body.flags)) {
    const detail = body.errorDetails ?? body.errors?.[0]?.detail ?? "The answer holds no flags.";
    throw new (body.errorCode === "INVALID_CONTEXT" ? ContextRefused : Error)(
      `Dimmer answered ${response.status}. ${detail}`,
    );
  }
  const path = body.eventStreams?.[0]?.endpoint.requestUri;
  return {
    flags: Object.fromEntries(
      body.flags.flatMap(({ key, value, variant = null, reason }) =>
        value === undefined ? [] : [[key, { value, variantKey: variant, reason }]],
      ),
    ),
    etag: response.headers.get("etag"),
    live: response.headers.get(LIVE_HEADER) !== "false",
    eventsUrl: path && base + path,
  };
}
