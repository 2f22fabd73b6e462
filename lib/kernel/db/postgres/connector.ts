import type { Socket } from "node:net";
import pg from "pg";
import { causeOf, isDatabaseAway } from "../errors";
import { splitTls, type Encryption } from "./tls";

const CONNECT_TIMEOUT_MS = 4_000;
const NO_TLS = "The server does not support SSL connections";

/** A lost connection also fails the query that used it, which is where it is reported. */
export const ignore = (): void => undefined;

class DimmerClient extends pg.Client {
  /** A pooler carries a start-up setting to each server connection, which it may not do for a `SET`. */
  getStartupConf(): object {
    const driver = pg.Client.prototype as unknown as DimmerClient;
    return { ...driver.getStartupConf.call(this), DateStyle: "ISO, MDY", TimeZone: "UTC" };
  }
}

export function socketOf(client: pg.Client): Socket {
  return client.connection.stream as Socket;
}

/** Closes the socket at once, since a dead connection would never answer an orderly close. */
export function cut(client: pg.Client, why: string): void {
  socketOf(client).destroy(new Error(`Connection terminated: ${why}`));
}

export interface Connector {
  /** Tries each kind of encryption that the URL allows, and keeps to the one that works. */
  connect(): Promise<pg.Client>;
  readonly poolConfig: pg.PoolConfig;
  /** Drops every connection that is still open. */
  close(): void;
}

function hostOf(connectionString: string): string {
  try {
    return new pg.Client({ connectionString }).host;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_INVALID_URL") throw error;
    throw new Error(
      "it is not a valid URL. It takes one host, and a password needs any # / or ? in it percent-encoded",
    );
  }
}

export function createConnector(url: string, variables: Record<string, string | undefined>): Connector {
  const { connectionString, direct, encryptions } = splitTls(url, variables);
  const isLocalSocket = hostOf(connectionString).startsWith("/");
  const open = new Set<pg.Client>();
  let working: Encryption = false;

  function create(ssl: Encryption): pg.Client {
    const client = new DimmerClient({
      connectionString,
      ssl,
      ...(direct && { sslnegotiation: "direct" }),
      application_name: "dimmer",
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
    });
    open.add(client);
    return client.on("error", ignore).once("end", () => open.delete(client));
  }

  async function connect(): Promise<pg.Client> {
    const refusals: string[] = [];
    for (const ssl of isLocalSocket ? ([false] as const) : encryptions()) {
      const client = create(ssl);
      try {
        await client.connect();
        working = ssl;
        return client;
      } catch (error) {
        socketOf(client).destroy();
        if (isDatabaseAway(error)) throw error;
        refusals.push(causeOf(error));
      }
    }
    const telling = new Set(refusals.filter((refusal) => refusals.length === 1 || refusal !== NO_TLS));
    throw new Error([...telling].join("; "));
  }

  // The pool calls this with `new`.
  function PooledClient(): pg.Client {
    return create(working);
  }

  return {
    connect,
    poolConfig: {
      Client: PooledClient as unknown as pg.PoolConfig["Client"],
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    },
    close: () => open.forEach((client) => cut(client, "the database is closed")),
  };
}
