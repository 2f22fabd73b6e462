import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { onTestFinished } from "vitest";

/** What a link does to a connection: `silence` passes nothing more either way, not even its end. */
export type LinkFault = "silence" | "cut";

/** A TCP link to a port on this machine that fails on demand. It closes after the test. */
export async function startLink(port: number | (() => number)) {
  const pairs = new Set<{ sockets: Socket[]; silent: boolean }>();
  let silent = false;

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    if (silent) {
      // The far side must not see it: PostgreSQL's shutdown waits a minute for a connection that says nothing.
      pairs.add({ sockets: [near.on("error", () => undefined).resume()], silent });
      return;
    }
    const far = connect({ host: "127.0.0.1", port: typeof port === "number" ? port : port(), noDelay: true });
    const pair = { sockets: [near, far], silent };
    pairs.add(pair);
    near.on("data", (chunk) => {
      const fault = pair.silent ? undefined : link.onSend(chunk.toString("latin1"));
      if (fault === "cut") return pair.sockets.forEach((socket) => socket.destroy());
      pair.silent ||= silent || fault === "silence";
      if (!pair.silent) far.write(chunk);
    });
    far.on("data", (chunk) => pair.silent || near.write(chunk));
    for (const [from, to] of [pair.sockets, [far, near]]) {
      from.on("error", () => pair.silent || to.destroy()).on("end", () => pair.silent || to.end());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const cut = () => pairs.forEach(({ sockets }) => sockets.forEach((socket) => socket.destroy()));
  const link = {
    port: (server.address() as AddressInfo).port,
    /** `url` with this link's port. */
    in: (url: string) => url.replace(/:\d+(?=\/|$)/, `:${link.port}`),
    /** Sees what the client sends, and may fail that connection. */
    onSend: (_text: string): LinkFault | undefined => undefined,
    /** The connections that are open go silent for good, as when a firewall forgets them. */
    forget: () => pairs.forEach((pair) => (pair.silent = true)),
    /** So do new ones, until `heal`. */
    silence() {
      silent = true;
      link.forget();
    },
    heal: () => void (silent = false),
  };
  onTestFinished(() => {
    server.close();
    cut();
  });
  return link;
}
