import http, { type ClientRequest } from "node:http";
import https from "node:https";
import { proxyFor, type Proxy } from "./proxy-variables";
import { addressOf, TunnelAgent, type TunnelOptions } from "./tunnel";

/** Requests beyond these wait for a socket, so that a burst of remote evaluations cannot use up file handles. */
const AGENT_OPTIONS = { keepAlive: true, maxSockets: 64 };

interface Route {
  proxy: Proxy | undefined;
  agent: http.Agent;
}

type RequestOptions = Pick<TunnelOptions, "method" | "signal" | "abandoned"> & {
  headers: Record<string, string>;
};

function moduleFor(url: URL): typeof http | typeof https {
  return url.protocol === "https:" ? https : http;
}

/** Opens requests: with the user's own agent, or else through the proxy that the environment names, or directly. */
export class Connections {
  private readonly routes = new Map<string, Route>();

  constructor(
    private readonly warn: (message: string) => void,
    private readonly usersAgent?: http.Agent,
  ) {}

  /** The address of the proxy that requests to `url` go through. */
  proxyOf(url: string): string | undefined {
    return this.usersAgent ? undefined : this.routeTo(new URL(url)).proxy?.url.origin;
  }

  request(url: string, options: RequestOptions): ClientRequest {
    const target = new URL(url);
    const { proxy, agent } = this.usersAgent
      ? { proxy: undefined, agent: this.usersAgent }
      : this.routeTo(target);
    if (!proxy || target.protocol === "https:") return moduleFor(target).request(url, { ...options, agent });
    // Many proxies open tunnels only to port 443, so plain HTTP is handed over to be forwarded.
    const headers = { ...options.headers, host: target.host, ...proxy.headers };
    return moduleFor(proxy.url).request({ ...options, ...addressOf(proxy), path: url, headers, agent });
  }

  /** Closes the sockets that are kept for later requests. */
  dropIdle(): void {
    for (const { agent } of this.routes.values()) {
      for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
    }
  }

  close(): void {
    for (const { agent } of this.routes.values()) agent.destroy();
  }

  private routeTo(target: URL): Route {
    let route = this.routes.get(target.origin);
    if (!route) {
      const proxy = proxyFor(target, this.warn);
      const agent =
        proxy && target.protocol === "https:"
          ? new TunnelAgent(proxy, AGENT_OPTIONS)
          : new (moduleFor(proxy?.url ?? target).Agent)(AGENT_OPTIONS);
      this.routes.set(target.origin, (route = { proxy, agent }));
    }
    return route;
  }
}
