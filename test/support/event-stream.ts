import { get, type IncomingMessage } from "node:http";
import { createParser } from "eventsource-parser";

/** Opens a stream of server-sent events on a connection of its own, and collects them. */
export async function openStream(url: string, headers: Record<string, string>) {
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    get(url, { headers, agent: false }, resolve).on("error", reject),
  );
  const events: { name: string | undefined; data: any }[] = [];
  const parser = createParser({
    onEvent: ({ event, data }) =>
      events.push({ name: event, data: data.startsWith("{") ? JSON.parse(data) : data }),
  });
  response
    .setEncoding("utf8")
    .on("data", (text) => parser.feed(text))
    .on("error", () => undefined);
  return {
    response,
    events,
    named: (name: string) => events.filter((event) => event.name === name).map((event) => event.data),
    ended: new Promise((resolve) => response.on("close", resolve)),
    close: () => response.destroy(),
  };
}

export function openSdkStream(url: string, key: string, headers: Record<string, string> = {}) {
  return openStream(`${url}/api/v1/stream`, { authorization: `Bearer ${key}`, ...headers });
}
