import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Writability, Database, DatabaseLog, Sql } from "../database";
import { migrate } from "../migrate";
import { createConnector } from "./connector";
import { Pool } from "./pool";
import { keepsSessions } from "./pooler";
import { chooseSchema, createSchema, markChosen } from "./schema-choice";
import { SideConnection } from "./side-connection";

export interface PostgresOptions {
  migrationsFolder: string;
  /** For libpq's `PGSSL…` variables. */
  variables: Readonly<Record<string, string | undefined>>;
  log: DatabaseLog;
}

const OLDEST_VERSION = 13;
const WRITABLE_CHECK_MS = 1_000;

interface Facts {
  access: Writability;
  version: number;
  encoding: string;
  dateStyle: string;
  isolation: string;
}

async function readFacts(on: Sql): Promise<Facts> {
  const { rows } = (await on.execute(sql`
    select case when pg_is_in_recovery() then 'standby'
                when current_setting('transaction_read_only') = 'on' then 'read-only'
                else 'writable' end as access,
           current_setting('server_version_num')::int / 10000 as version,
           current_setting('server_encoding') as encoding,
           current_setting('default_transaction_isolation') as isolation,
           current_setting('DateStyle') as "dateStyle"`)) as { rows: [Facts] };
  return rows[0];
}

function checkFacts({ version, dateStyle }: Facts): void {
  if (version < OLDEST_VERSION)
    throw new Error(`it is PostgreSQL ${version}, and Dimmer needs ${OLDEST_VERSION} or later`);
  if (!dateStyle.startsWith("ISO"))
    throw new Error(
      "its pooler drops the DateStyle that Dimmer asks for. Run: ALTER ROLE <its role> SET DateStyle = ISO",
    );
}

async function prepare(
  pool: Pool,
  { encoding }: Facts,
  { migrationsFolder, log }: PostgresOptions,
): Promise<void> {
  const schema = await chooseSchema(pool.sql, migrationsFolder);
  if (encoding !== "UTF8") {
    const problem = `its encoding is ${encoding}, and Dimmer needs UTF-8`;
    const remedy = "CREATE DATABASE dimmer ENCODING 'UTF8' TEMPLATE template0";
    if (!schema.installed) throw new Error(`${problem}. Make one with: ${remedy}`);
    // What an earlier release stored here must open, if only to be backed up.
    log.warn(`the database cannot hold all text: ${problem}. Restore a backup into one made with: ${remedy}`);
  }
  if (!schema.exists) await createSchema(pool.sql, schema.name);
  if (!schema.isCurrent) {
    pool.schema = schema.name;
    log.info(`the tables are in the schema "${schema.name}"`);
  }
  await migrate(pool.sql, migrationsFolder, (message) => log.info(message));
  if (!schema.isCurrent && !schema.installed) await markChosen(pool.sql);
}

export async function openPostgres(url: string, options: PostgresOptions): Promise<Database> {
  const { log } = options;
  const connector = createConnector(url, options.variables);
  const side = new SideConnection(connector);
  const pool = new Pool(connector, side, log);

  async function close(): Promise<void> {
    side.close();
    await pool.close();
    connector.close();
  }

  async function look(): Promise<Facts> {
    const facts = await readFacts(pool.sql);
    if (facts.access !== "writable") {
      // After a failover the same address may lead to the new primary, but only for a new connection.
      pool.dropIdle();
      side.drop();
    }
    return facts;
  }

  try {
    await side.open();
    let facts = await look();
    checkFacts(facts);
    pool.strictByDefault = facts.isolation !== "read committed";
    if (facts.access !== "writable") {
      const what = facts.access === "standby" ? "a read-only standby" : "read-only";
      log.warn(`the database is ${what}: waiting until it takes writes`);
    }
    while (facts.access !== "writable") facts = await sleep(WRITABLE_CHECK_MS).then(look);
    await prepare(pool, facts, options);
    const listens = await keepsSessions(connector, side);
    if (!listens)
      log.info("a pooler in transaction mode passes on no notices, so this node polls for changes");
    pool.watchdog.opening = false;
    return {
      engine: "postgresql",
      sql: pool.sql,
      server: { listens, access: async () => (await look()).access },
      listen: async (...listener) => (listens ? side.listen(...listener) : undefined),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
