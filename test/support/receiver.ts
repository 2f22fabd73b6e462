import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export const ALLOW_LOOPBACK = { DIMMER_WEBHOOK_ALLOW_NETWORKS: "127.0.0.1" };

/** A local server that keeps the requests that it gets, and answers 200 unless told otherwise for a path. */
export async function startReceiver() {
  const requests: { path: string; headers: any; body: string }[] = [];
  const answers = new Map<string, (response: ServerResponse) => void>();
  const server = createServer(async (request, response) => {
    requests.push({
      path: request.url!,
      headers: request.headers,
      body: await text(request).catch(() => ""),
    });
    (answers.get(request.url!) ?? (() => response.end()))(response);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    answers,
    at: (path: string) => requests.filter((request) => request.path === path),
    close: () => server.close().closeAllConnections(),
  };
}
