import type { IncomingHttpHeaders } from "node:http";
import { retryAfterMs } from "@/lib/base/retry-after";
import { MINUTE_MS } from "@/lib/base/time";
import { LIVE_HEADER } from "@/lib/engine/snapshot/protocol";
import { DimmerClientError, messageOf } from "../common/errors";

/** A misconfigured proxy must not be able to silence a client for a day. */
const MAX_RETRY_AFTER_MS = 5 * MINUTE_MS;
const MAX_DETAIL_LENGTH = 300;

function detailOf(body: string): string {
  try {
    const detail: unknown = JSON.parse(body).errors[0].detail;
    return typeof detail === "string" ? ` ${detail.slice(0, MAX_DETAIL_LENGTH)}` : "";
  } catch {
    return "";
  }
}

export function noAnswer(url: string, cause: unknown, proxy?: string): DimmerClientError {
  const message = `No answer from ${url}${proxy ? ` through the proxy ${proxy}` : ""}: ${messageOf(cause)}.`;
  return new DimmerClientError("unavailable", message, { cause });
}

export function isLive(headers: IncomingHttpHeaders): boolean {
  return headers[LIVE_HEADER] !== "false";
}

export function notLive(url: string): DimmerClientError {
  return new DimmerClientError(
    "not_live",
    `${url} is not live: it has lost its database, and may have missed changes.`,
  );
}

/** Explains a response that is no success. */
export function refusal(
  url: string,
  { status, headers }: { status: number; headers: IncomingHttpHeaders },
  body: string,
  proxy?: string,
): DimmerClientError {
  // Dimmer gives a reason with each refusal. One without a reason came from a proxy, and does not mean that the key
  // is bad.
  if (proxy && url.startsWith("http:") && status >= 400 && !detailOf(body)) {
    return noAnswer(url, `the proxy answered ${status}`, proxy);
  }
  if (status === 401 || status === 403) {
    const advice = "Use a live key of the type SDK (sdk_live_…) from the dashboard's Keys page.";
    return new DimmerClientError(
      "key_rejected",
      `${url} rejected the SDK key (${status}).${detailOf(body)} ${advice}`,
    );
  }
  if (status === 503 && !isLive(headers)) return notLive(url);
  if (status >= 300 && status < 400) {
    const message = `${url} redirects to ${headers.location}. The key is not sent on: set url to the final address.`;
    return new DimmerClientError("unavailable", message);
  }
  const code = status === 400 || status === 413 ? "request_refused" : "unavailable";
  return new DimmerClientError(code, `${url} answered ${status}.${detailOf(body)}`, {
    retryAfterMs: retryAfterMs(headers, MAX_RETRY_AFTER_MS) ?? 0,
  });
}

/** One error for the failure of every URL. It has a special code if they all agree on it, or one is not live. */
export function combined(errors: readonly DimmerClientError[]): DimmerClientError {
  const [first] = errors;
  if (first && errors.length === 1) return first;
  const agreed = first && errors.every((error) => error.code === first.code) ? first.code : "unavailable";
  const code = errors.some((error) => error.code === "not_live") ? "not_live" : agreed;
  return new DimmerClientError(code, errors.map((error) => error.message).join(" "), {
    retryAfterMs: Math.min(...errors.map((error) => error.retryAfterMs)),
  });
}
