import { createHash } from "node:crypto";
import { realpath, rm } from "node:fs/promises";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DimmerError } from "@/lib/base/errors";

/** The longest socket path that macOS and Linux both take. */
const SOCKET_PATH_BYTES = 100;

function listen(address: string): Promise<Server | null> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.once("error", (error: NodeJS.ErrnoException) =>
      error.code === "EADDRINUSE" ? resolve(null) : reject(error),
    );
    server.listen(address, () => resolve(server));
  });
}

function isAnswered(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.once("error", (error: NodeJS.ErrnoException) => resolve(error.code === "EAGAIN"));
  });
}

/** A socket file outlives a killed process, but nobody answers on it then. */
async function listenOnFile(path: string): Promise<Server | null> {
  const server = await listen(path);
  if (server || (await isAnswered(path))) return server;
  await rm(path, { force: true });
  return listen(path);
}

/**
 * Keeps a second process out of a data directory, as PGlite itself does not. The lock is a listening socket,
 * which the kernel releases however the process ends. Linux takes two: a nameless one, which two processes that
 * start together cannot both get, and a file, which another container on the same volume can see.
 */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const real = await realpath(directory);
  const name = `dimmer-${createHash("sha256").update(real).digest("hex").slice(0, 24)}`;
  const inside = join(real, "lock");
  const file = Buffer.byteLength(inside) <= SOCKET_PATH_BYTES ? inside : join(tmpdir(), name);
  const steps =
    process.platform === "win32"
      ? [() => listen(`\\\\.\\pipe\\${name}`)]
      : [...(process.platform === "linux" ? [() => listen(`\0${name}`)] : []), () => listenOnFile(file)];

  const held: Server[] = [];
  const release = async (): Promise<void> => {
    for (const server of held.reverse()) await new Promise((resolve) => server.close(resolve));
  };
  for (const step of steps) {
    const server = await step();
    if (!server) {
      await release();
      throw new DimmerError(
        "conflict",
        `Another Dimmer is using the data directory ${directory}: stop it, or set DIMMER_DATA_DIR.`,
      );
    }
    held.push(server);
  }
  return release;
}
