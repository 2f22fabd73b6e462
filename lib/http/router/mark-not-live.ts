import type { Socket } from "node:net";
import { LIVE_HEADER } from "@/lib/engine/snapshot/protocol";
import type { PublicRequest } from "./route";

/** Not less, or an outage of every node would cost a new connection for each request. */
const CONNECTION_MS = 1_000;

const firstUsedAt = new WeakMap<Socket, number>();

/**
 * Marks an answer of a node that has lost its database. It also ends the connection soon: behind one address, a
 * load balancer can move a caller to another node only when it connects again.
 */
export function markNotLive({ incoming: { socket }, outgoing }: PublicRequest): void {
  outgoing.setHeader(LIVE_HEADER, "false");
  const now = performance.now();
  if (socket.bytesWritten === 0) firstUsedAt.set(socket, now);
  if (now - (firstUsedAt.get(socket) ?? -Infinity) > CONNECTION_MS) outgoing.setHeader("connection", "close");
}
