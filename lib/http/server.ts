import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { DimmerError } from "@/lib/base/errors";
import { apiOf, type Feature } from "./feature";
import { logError } from "@/lib/kernel/runtime/failure";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { readSettings, type Settings, type Variables } from "@/lib/kernel/runtime/settings";
import { startNode } from "@/lib/kernel/start";
import { startDashboard } from "./dashboard/start";
import { Incoming } from "./incoming";
import { errorReply, send } from "./router/reply";
import { createRouter } from "./router/router";
import { refuseUnreadable } from "./router/unreadable";

export interface ServerOptions {
  features: readonly Feature[];
  variables: Variables;
  packageRoot: string;
  dashboard: "production" | "development" | "off";
}

export interface RunningServer {
  runtime: Runtime;
  /** Stops accepting, lets requests in flight finish, and closes the database. */
  close(): Promise<void>;
}

/** How long a shutdown waits for requests in flight. */
const DRAIN_MS = 10_000;
/** Longer than the usual 60 s of load balancers, which must be the ones to close an idle connection. */
const KEEP_ALIVE_MS = 75_000;
/** Room for many instances that reconnect at once. The operating system may cap it. */
const ACCEPT_BACKLOG = 8_192;

function listen(server: Server, { host, port }: Settings): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const message =
        error.code === "EADDRINUSE"
          ? `Port ${port} is in use: stop what is using it, or set PORT.`
          : `Cannot listen on ${host}:${port} (${error.code}): check DIMMER_HOST and PORT.`;
      reject(new DimmerError("unavailable", message));
    });
    server.listen({ host, port, backlog: ACCEPT_BACKLOG }, () =>
      resolve((server.address() as AddressInfo).port),
    );
  });
}

function refuse(outgoing: ServerResponse, code: "unavailable" | "not_found", message: string): void {
  send(outgoing, errorReply({ code, message, issues: [] }));
}

async function drain(server: Server, runtime: Runtime): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  await runtime.events.emit("draining", undefined);
  // A connection that falls idle after `close` would otherwise stay open for its keep-alive time.
  const sweep = setInterval(() => server.closeIdleConnections(), 25);
  let deadline: NodeJS.Timeout | undefined;
  await Promise.race([closed, new Promise((resolve) => (deadline = setTimeout(resolve, DRAIN_MS)))]);
  clearInterval(sweep);
  clearTimeout(deadline);
  server.closeAllConnections();
}

/** One port for everything: the API's routes answer first, and the rest goes to the dashboard. */
export async function startServer({
  features,
  variables,
  packageRoot,
  dashboard: mode,
}: ServerOptions): Promise<RunningServer> {
  let onRequest = (_incoming: IncomingMessage, outgoing: ServerResponse): void =>
    refuse(outgoing, "unavailable", "Dimmer is starting.");
  const server = createServer<typeof IncomingMessage>(
    { keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: Incoming },
    (incoming, outgoing) => onRequest(incoming, outgoing),
  ).on("clientError", refuseUnreadable);
  // The port comes first, so that one in use is reported at once, and port 0 is known before links are made.
  const port = await listen(server, readSettings(variables, packageRoot));

  let runtime: Awaited<ReturnType<typeof startNode>> | undefined;
  try {
    const node = (runtime = await startNode(
      readSettings({ ...variables, PORT: String(port) }, packageRoot),
      features,
    ));
    const { routes, upgrades } = apiOf(features);
    const router = createRouter(node, routes, upgrades);
    const dashboard = mode === "off" ? undefined : await startDashboard(node, mode === "development");

    onRequest = (incoming, outgoing) => {
      if (router.request(incoming, outgoing)) return;
      if (!dashboard) return refuse(outgoing, "not_found", "This node serves the API only.");
      dashboard.request(incoming, outgoing).catch((error: unknown) => {
        logError(node, "http", error);
        outgoing.destroy();
      });
    };
    server.on("upgrade", (incoming, socket, head) => {
      socket.on("error", () => socket.destroy());
      if (router.upgrade(incoming, socket, head)) return;
      if (dashboard) dashboard.upgrade(incoming, socket, head);
      else socket.destroy();
    });

    let closing: Promise<void> | undefined;
    return { runtime: node, close: () => (closing ??= drain(server, node).then(node.close)) };
  } catch (error) {
    server.close().closeAllConnections();
    await runtime?.close();
    throw error;
  }
}
