import { IncomingMessage } from "node:http";

/**
 * Node takes every request that offers an upgrade away from the request handler. Over plain HTTP, Java's client and
 * `curl --http2` offer `h2c` on ordinary requests, so any offer but a WebSocket's is declined and answered as usual.
 */
export class Incoming extends IncomingMessage {
  /** Node's constructor sets it, before a field of ours would exist. */
  declare private offered: boolean | null;

  get upgrade(): boolean {
    return this.offered === true && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(offered: boolean | null) {
    this.offered = offered;
  }
}
