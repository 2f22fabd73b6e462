import { existsSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { DimmerError } from "@/lib/base/errors";
import { shareRuntime, type Runtime } from "@/lib/kernel/runtime/runtime";
import { guardDashboard } from "./guard";
import { withCompressedFiles } from "./static-files";

export interface Dashboard {
  request(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void>;
  upgrade(incoming: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** Starts Next inside this process, where it shares the runtime. */
export async function startDashboard(runtime: Runtime, dev: boolean): Promise<Dashboard> {
  const { packageRoot, host, port, url } = runtime.settings;
  if (!dev && !existsSync(join(packageRoot, ".next/BUILD_ID"))) {
    throw new DimmerError("unavailable", "The dashboard has not been built: run `npm run build`.");
  }
  shareRuntime(runtime);
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    NEXTAUTH_URL: url,
  });

  // Next closes WebSockets on the server that it is given, so it gets one that never listens.
  const httpServer = createServer();
  const { default: next } = await import("next");
  const app = next({ dev, dir: packageRoot, hostname: host, port, httpServer, quiet: !dev });
  await app.prepare();
  runtime.onStop(() => app.close());
  const guarded = guardDashboard(url, dev, app.getRequestHandler());
  return {
    request: dev ? guarded : await withCompressedFiles(join(packageRoot, ".next/static"), guarded),
    upgrade: (incoming, socket, head) =>
      void ((dev && httpServer.emit("upgrade", incoming, socket, head)) || socket.destroy()),
  };
}
