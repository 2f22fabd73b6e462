import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { JSON_API } from "../router/reply";

/** Sends a list that is too large to hold, one resource at a time. A failure on the way cuts the connection. */
export async function streamList<Item>(
  outgoing: ServerResponse,
  batches: (Iterable<Item> | AsyncIterable<Item>)[],
  present: (item: Item) => object,
  members: { links: object; meta: object },
): Promise<undefined> {
  async function* text(): AsyncGenerator<string> {
    yield `${JSON.stringify(members).slice(0, -1)},"data":[`;
    let separator = "";
    for (const batch of batches) {
      for await (const item of batch) {
        yield separator + JSON.stringify(present(item));
        separator = ",";
        await nextTurn();
      }
    }
    yield "]}";
  }
  outgoing.writeHead(200, { "content-type": JSON_API });
  await pipeline(text, outgoing).catch((error: NodeJS.ErrnoException) => {
    // A client may leave when it likes.
    if (error.code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  });
}
