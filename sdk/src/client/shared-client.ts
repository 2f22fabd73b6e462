import { createClient } from "./create-client";
import { DimmerClientError } from "./errors";
import type { ClientOptions } from "./options";
import { resolveSettings } from "./settings";
import type { DimmerClient } from "./types";

/** Registered, so that every copy of this module in a process finds the same clients. */
const CLIENTS = Symbol.for("dimmer.sharedClients");

/** More than this means options that differ from request to request, and each client holds a stream. */
const MAX_CLIENTS = 100;

const host = globalThis as { [CLIENTS]?: Map<string, Required<DimmerClient>> };

/**
 * Like `createClient`, but the same options give the same client throughout the process, until it is closed. It is
 * for frameworks that load a module several times, as Next.js does. Options that hold code (`logger`, `agent`,
 * `contextProvider`, `onExposure`) are taken from the first call.
 */
export function sharedClient(options: ClientOptions = {}): Required<DimmerClient> {
  const settings = resolveSettings({ ...options, agent: undefined });
  const identity = JSON.stringify(
    [settings, options.globalContext, options.snapshot],
    (_name, value: unknown) => (typeof value === "bigint" ? String(value) : value),
  );
  const clients = (host[CLIENTS] ??= new Map<string, Required<DimmerClient>>());
  const existing = clients.get(identity);
  if (existing) return existing;
  if (clients.size >= MAX_CLIENTS) {
    const message = `sharedClient has been given ${MAX_CLIENTS} different sets of options. For a request's context, use withContext.`;
    throw new DimmerClientError("configuration", message);
  }

  const client = createClient(options);
  const { close } = client;
  client.close = () => {
    if (clients.get(identity) === client) clients.delete(identity);
    return close();
  };
  clients.set(identity, client);
  return client;
}
