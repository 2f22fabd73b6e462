import { createParser, type EventSourceMessage } from "eventsource-parser";
import { NOT_LIVE_EVENT } from "@/lib/engine/snapshot/protocol";
import { DimmerClientError } from "../common/errors";
import { MAX_MESSAGE_LENGTH } from "../http/exchange";
import { notLive } from "../http/refusal";
import type { ServerApi } from "../http/server-api";
import { checkPatch, checkPosition, checkSnapshot, parseJson } from "../store/format";
import type { OrderedFeed } from "../store/ordered-feed";

// A proxy that compresses a stream tends to delay its events, so we do not accept compression.
const HEADERS = { accept: "text/event-stream", "accept-encoding": "identity", "cache-control": "no-cache" };

interface StreamOptions {
  server: ServerApi;
  feed: OrderedFeed;
  heartbeatTimeoutMs: number;
  signal: AbortSignal;
  /** An event has shown that the store is current. */
  onCurrent(): void;
}

/** False for an event that this version does not know. */
function applyEvent({ event, data }: EventSourceMessage, feed: OrderedFeed, url: string): boolean {
  const subject = `A ${event} from ${url}`;
  if (event === "snapshot") feed.snapshot(checkSnapshot(parseJson(data, subject), subject), "stream");
  else if (event === "patch") feed.patch(checkPatch(parseJson(data, subject), subject));
  else if (event === "heartbeat") feed.heartbeat(checkPosition(parseJson(data, subject), subject));
  else return false;
  return true;
}

/** Follows one server's stream for as long as it lasts, and rejects with the reason that it ended. */
export function followStream(url: string, options: StreamOptions): Promise<never> {
  const { server, feed, signal } = options;
  return server.request(
    url,
    { path: "/api/v1/stream", headers: HEADERS, signal },
    async (exchange, response) => {
      if (!response.headers["content-type"]?.startsWith("text/event-stream")) {
        throw new DimmerClientError(
          "unavailable",
          `${url} did not answer with a stream. Is it a Dimmer server?`,
        );
      }
      let live = false;
      const parser = createParser({
        maxBufferSize: MAX_MESSAGE_LENGTH,
        onError(error) {
          if (error.type === "max-buffer-size-exceeded") throw error;
        },
        onEvent(event) {
          if (event.event === NOT_LIVE_EVENT) throw notLive(url);
          if (signal.aborted || !applyEvent(event, feed, url)) return;
          // The short timeout applies until the first event arrives, which is how a buffering proxy is detected.
          if (!live) exchange.allowSilence(options.heartbeatTimeoutMs);
          live = true;
          options.onCurrent();
        },
      });
      await exchange.read(parser.feed);
      throw new DimmerClientError("unavailable", `${url} ended the stream.`);
    },
  );
}
