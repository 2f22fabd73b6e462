import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { hasProgram } from "@/test/support/requirements";

export const hasOpenssl = hasProgram("openssl", "version");

/** The key and its certificate, in one text. */
function selfSigned() {
  const command = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -keyout -";
  return execFileSync("openssl", command.split(" "), { stdio: "pipe" });
}

/** Ends TLS in front of a local port. With `rewritesHost` it tells the server nothing of the public address, as a bare `proxy_pass` does. */
export async function startTlsProxy(port: number) {
  const pem = selfSigned();
  const behaviour = { rewritesHost: false };
  const server = createServer({ key: pem, cert: pem }, (incoming, outgoing) => {
    const added = behaviour.rewritesHost
      ? { host: `127.0.0.1:${port}` }
      : { "x-forwarded-proto": "https", "x-forwarded-for": incoming.socket.remoteAddress };
    const { method, url: path, headers } = incoming;
    const upstream = request(
      { host: "127.0.0.1", port, method, path, headers: { ...headers, ...added } },
      (response) => response.pipe(outgoing.writeHead(response.statusCode!, response.headers)),
    );
    incoming.pipe(upstream).on("error", () => outgoing.destroy());
    outgoing.on("close", () => outgoing.writableFinished || upstream.destroy());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `https://localhost:${(server.address() as AddressInfo).port}`,
    behaviour,
    close: () => void server.close().closeAllConnections(),
  };
}
