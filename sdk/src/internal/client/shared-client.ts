import { DimmerClientError } from "../common/errors";
import type { ClientOptions } from "../common/options";
import { resolveSettings } from "../common/settings";
import { buildClient } from "./create-client";
import type { DimmerClient } from "./types";

type Client = Required<DimmerClient>;

interface Shared {
  client: Client;
  /** How many holds are open. */
  holds: number;
  /**
   * All callers of `sharedClient` count as one holder. They call it for each request, so they cannot be counted one
   * by one.
   */
  common?: Client;
}

/** Registered, so that every copy of this module in a process finds the same clients. */
const CLIENTS = Symbol.for("dimmer.sharedClients");

/** More than this means options that differ from request to request, and each client holds a stream. */
const MAX_CLIENTS = 100;

const READ_AFTER_CLOSE =
  "A flag was read from a shared client that has been closed, so its values no longer change. Call sharedClient again for an open one.";

const host = globalThis as { [CLIENTS]?: Map<string, Shared> };

function identityOf(options: ClientOptions): string {
  const settings = resolveSettings({ ...options, agent: undefined });
  return JSON.stringify([settings, options.globalContext, options.snapshot], (_name, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );
}

function sharedFor(identity: string, options: ClientOptions): Shared {
  const clients = (host[CLIENTS] ??= new Map<string, Shared>());
  const existing = clients.get(identity);
  if (existing) return existing;
  if (clients.size >= MAX_CLIENTS) {
    const message = `sharedClient has been given ${MAX_CLIENTS} different sets of options. For a request's context, use withContext.`;
    throw new DimmerClientError("configuration", message);
  }
  const shared = { client: buildClient(options, READ_AFTER_CLOSE), holds: 0 };
  clients.set(identity, shared);
  return shared;
}

/** The shared client with a `close` of its own, which ends the connection only if no other holder still uses it. */
function hold(identity: string, shared: Shared): Client {
  // By descriptors, so that the getters stay live.
  const held = Object.defineProperties({}, Object.getOwnPropertyDescriptors(shared.client)) as Client;
  async function release(): Promise<void> {
    if (shared.common === held) shared.common = undefined;
    if (--shared.holds > 0) return;
    host[CLIENTS]?.delete(identity);
    await shared.client.close();
  }
  let closing: Promise<void> | undefined;
  held.close = () => (closing ??= release());
  shared.holds++;
  return held;
}

/** For an owner, such as an adapter, that shares the connection and may close its client without harm to others. */
export function holdSharedClient(options: ClientOptions): Client {
  const identity = identityOf(options);
  return hold(identity, sharedFor(identity, options));
}

/**
 * Like `createClient`, but the same options give the same client throughout the process, until it is closed. It is
 * for frameworks that load a module several times, as Next.js does. Options that hold code (`logger`, `agent`,
 * `contextProvider`, `onExposure`) are taken from the first call.
 */
export function sharedClient(options: ClientOptions = {}): Required<DimmerClient> {
  const identity = identityOf(options);
  const shared = sharedFor(identity, options);
  return (shared.common ??= hold(identity, shared));
}
