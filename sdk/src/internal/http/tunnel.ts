import http from "node:http";
import https from "node:https";
import { isIP } from "node:net";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import { hostOf, portOf, type Proxy } from "./proxy-variables";

export interface TunnelOptions extends https.RequestOptions {
  /** Destroying a request does not reach a tunnel that is still being opened for it. This does. */
  abandoned?: AbortSignal;
}

/** Where a request to the proxy itself goes. Its certificate is checked by its own name, not by the Host header. */
export function addressOf({ url }: Proxy): https.RequestOptions {
  const host = hostOf(url);
  return { host, port: portOf(url), servername: isIP(host) ? "" : host };
}

/**
 * Reaches https:// addresses through a proxy's CONNECT. https-proxy-agent would not do: a tunnel that it is opening
 * keeps the process alive, and it passes a proxy's 403 off as the server's, which would read as a rejected key.
 */
export class TunnelAgent extends https.Agent {
  constructor(
    private readonly proxy: Proxy,
    options: https.AgentOptions,
  ) {
    super(options);
  }

  override createConnection(
    { host, port, servername, abandoned }: TunnelOptions,
    done?: (error: Error | null, socket: Duplex) => void,
  ): undefined {
    const authority = `${host?.includes(":") ? `[${host}]` : host}:${port}`;
    const request = (this.proxy.url.protocol === "https:" ? https : http).request({
      ...addressOf(this.proxy),
      method: "CONNECT",
      path: authority,
      headers: { host: authority, ...this.proxy.headers },
      agent: false,
    });
    const abandon = (): void => void request.destroy();
    const finish = (error: Error | null, socket?: Duplex): void => {
      abandoned?.removeEventListener("abort", abandon);
      done?.(error, socket as Duplex);
    };
    abandoned?.addEventListener("abort", abandon);
    request.on("socket", (socket) => socket.unref());
    request.on("error", finish);
    request.on("connect", ({ statusCode }, socket) => {
      if (statusCode === 200)
        return finish(null, tls.connect({ socket, host: host ?? undefined, servername }));
      socket.destroy();
      finish(new Error(`the proxy answered ${statusCode}`));
    });
    request.end();
    return undefined;
  }
}
