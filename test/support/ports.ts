import { randomInt } from "node:crypto";
import { createServer, type Server } from "node:net";

/** Below the range from which Linux, macOS and Windows choose a port for whoever asks for any. */
const FIRST_PORT = 20_000;
const PORTS = 6_000;

function listen(port: number) {
  return new Promise<Server | undefined>((resolve, reject) => {
    const server = createServer().unref();
    server.once("error", (error: NodeJS.ErrnoException) =>
      error.code === "EADDRINUSE" ? resolve(undefined) : reject(error),
    );
    server.listen(port, "127.0.0.1", () => resolve(server));
  });
}

/**
 * A port that no other test takes while nothing listens on it, as during a restart. To claim it, this process
 * listens on a second port, `PORTS` higher, until it ends.
 */
export async function freePort() {
  for (;;) {
    const port = FIRST_PORT + randomInt(PORTS);
    const probe = (await listen(port + PORTS)) && (await listen(port));
    if (!probe) continue;
    await new Promise((resolve) => probe.close(resolve));
    return port;
  }
}
