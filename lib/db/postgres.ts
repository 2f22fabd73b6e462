import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import type { Database } from "./database";
import { migrate } from "./migrate";

const RELISTEN_MS = 1_000;

// A lost connection also fails the query that used it, which is where it is reported.
const ignore = (): void => undefined;

async function migrateOnce(config: pg.ClientConfig, migrationsFolder: string): Promise<void> {
  const client = new pg.Client(config).on("error", ignore);
  await client.connect();
  try {
    await migrate(drizzle(client), migrationsFolder);
  } finally {
    await client.end();
  }
}

/** Listens on a connection of its own, and reconnects until the returned function is called. */
async function keepListening(
  config: pg.ClientConfig,
  ...[channel, onNotice, onGap]: Parameters<Database["listen"]>
): Promise<() => Promise<void>> {
  let stopped = false;
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;

  async function open(): Promise<void> {
    const current = (client = new pg.Client(config));
    const drop = (): void => void current.end().catch(ignore);
    current.on("error", drop).on("notification", ({ payload }) => onNotice(payload ?? ""));
    current.once("end", () => {
      if (!stopped) retry = setTimeout(() => open().then(onGap, ignore), RELISTEN_MS).unref();
    });
    try {
      await current.connect();
      await current.query(`listen ${current.escapeIdentifier(channel)}`);
    } catch (error) {
      drop();
      throw error;
    }
  }

  await open();
  return async () => {
    stopped = true;
    clearTimeout(retry);
    await client.end().catch(ignore);
  };
}

export async function openPostgres(url: string, migrationsFolder: string): Promise<Database> {
  const config: pg.ClientConfig = {
    connectionString: url,
    application_name: "dimmer",
    connectionTimeoutMillis: 5_000,
    keepAlive: true,
  };
  await migrateOnce(config, migrationsFolder);

  const pool = new pg.Pool({
    ...config,
    max: 10,
    // Turns a database that has gone silent into an error, so that writes do not queue for ever.
    query_timeout: 60_000,
    // A node that is cut off in the middle of a write must not hold the write lock for ever.
    onConnect: (client) =>
      client.on("error", ignore).query("set idle_in_transaction_session_timeout = '30s'"),
  }).on("error", ignore);
  const listeners: (() => Promise<void>)[] = [];
  return {
    engine: "postgresql",
    sql: drizzle(pool),
    listen: async (...listener) => void listeners.push(await keepListening(config, ...listener)),
    close: async () => void (await Promise.all([pool.end(), ...listeners.map((stop) => stop())])),
  };
}
