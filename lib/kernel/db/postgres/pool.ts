import { drizzle, NodePgSession, NodePgTransaction, type NodePgClient } from "drizzle-orm/node-postgres";
import { PgDialect, type PgTransactionConfig } from "drizzle-orm/pg-core";
import pg from "pg";
import type { DatabaseLog, Sql } from "../database";
import { causeOf, isDatabaseAway } from "../errors";
import { cut, ignore, type Connector } from "./connector";
import type { SideConnection } from "./side-connection";
import { Watchdog } from "./watchdog";

const POOL_SIZE = 10;
/** `BEGIN` waits for nothing, and can be sent again on another connection, so it is given up on sooner. */
const BEGIN_PATIENCE_MS = 2_000;
/** After an attempt to connect has timed out, those who queued behind it fail at once rather than each in turn. */
const FAIL_FAST_MS = 500;

type Query = (query: pg.QueryConfig, values?: unknown[]) => Promise<pg.QueryResult>;

/** Drizzle calls nothing but `query`. */
const asClient = (query: Query): NodePgClient => ({ query }) as unknown as NodePgClient;

/**
 * The pool, with transactions of its own: Drizzle's never returns a connection that is lost at `BEGIN`. Nothing is
 * set for a session, which behind a pooler belongs to others too.
 */
export class Pool {
  readonly sql: Sql;
  readonly watchdog: Watchdog;
  /** Set if the tables are in another schema than the one that the search path gives. */
  schema: string | undefined;
  /** Set if the database isolates more strictly by default, so that concurrent upserts would fail. */
  strictByDefault = false;
  private readonly pool: pg.Pool;
  private readonly dialect = new PgDialect();
  private readonly idle = new Set<pg.Client>();
  private connected = 0;
  private timedOut: { error: unknown; until: number } | undefined;

  constructor(connector: Connector, side: SideConnection, log: DatabaseLog) {
    this.pool = new pg.Pool({ ...connector.poolConfig, max: POOL_SIZE })
      .on("error", ignore)
      .on("connect", () => {
        this.connected += 1;
        this.timedOut = undefined;
      })
      .on("acquire", (client) => this.idle.delete(client as pg.Client))
      .on("release", (_error, client) => this.idle.add(client as pg.Client))
      .on("remove", (client) => this.idle.delete(client as pg.Client));
    // Whatever broke one connection, such as a firewall that dropped it, has probably broken the others too.
    this.watchdog = new Watchdog(side, log, () => this.dropIdle());
    const sql: Sql = drizzle({ client: asClient((query, values) => this.query(query, values)) });
    sql.transaction = (work, config) =>
      this.transaction((query) => {
        const session = new NodePgSession(asClient(query), this.dialect, undefined);
        return work(new NodePgTransaction(this.dialect, session, undefined) as never);
      }, config);
    this.sql = sql;
  }

  dropIdle(): void {
    for (const client of this.idle) cut(client, "it is being replaced");
    this.idle.clear();
  }

  async close(): Promise<void> {
    await this.pool.end();
    this.watchdog.stop();
  }

  private async connect(): Promise<pg.PoolClient> {
    if (this.timedOut && this.idle.size === 0 && performance.now() < this.timedOut.until)
      throw this.timedOut.error;
    const connectedBefore = this.connected;
    try {
      return await this.pool.connect();
    } catch (error) {
      // An attempt from during an outage may time out after later ones have succeeded.
      if (this.connected === connectedBefore && causeOf(error).includes("connection timeout"))
        this.timedOut = { error, until: performance.now() + FAIL_FAST_MS };
      // A password or a certificate that is no longer accepted is an outage like any other.
      throw isDatabaseAway(error) ? error : Object.assign(new Error(causeOf(error)), { code: "08004" });
    }
  }

  private async query(query: pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    if (this.schema || this.strictByDefault) return this.transaction((run) => run(query, values));
    const client = await this.connect();
    let lost = false;
    try {
      return await this.watchdog.run(client as pg.Client, query, values);
    } catch (error) {
      lost = isDatabaseAway(error);
      throw error;
    } finally {
      client.release(lost);
    }
  }

  private async begin(config: PgTransactionConfig = {}): Promise<pg.PoolClient> {
    const { isolationLevel = "read committed", accessMode = "" } = config;
    const text = [
      `begin isolation level ${isolationLevel} ${accessMode}`,
      // Frees what a node held when it was cut off, even if nobody waits for it.
      "set local idle_in_transaction_session_timeout = '30s'",
      ...(this.schema ? [`set local search_path = ${pg.escapeIdentifier(this.schema)}`] : []),
    ].join("; ");
    for (let attempt = 1; ; attempt++) {
      const client = await this.connect();
      try {
        await this.watchdog.run(
          client as pg.Client,
          { text },
          undefined,
          attempt === 1 ? BEGIN_PATIENCE_MS : undefined,
        );
        return client;
      } catch (error) {
        client.release(true);
        if (attempt > 1 || !isDatabaseAway(error)) throw error;
        this.dropIdle();
        // The pool forgets a connection once its socket has reported the end.
        await new Promise(setImmediate);
      }
    }
  }

  private async transaction<Result>(
    work: (query: Query) => Promise<Result>,
    config?: PgTransactionConfig,
  ): Promise<Result> {
    const client = await this.begin(config);
    const query: Query = (statement, values) => this.watchdog.run(client as pg.Client, statement, values);
    let lost = false;
    try {
      const result = await work(query);
      // After an error that `work` caught, the server takes a commit for a rollback and reports no error.
      if ((await query({ text: "commit" })).command !== "COMMIT")
        throw new Error("The transaction was rolled back, because one of its statements had failed.");
      return result;
    } catch (error) {
      await query({ text: "rollback" }).catch(() => (lost = true));
      throw error;
    } finally {
      client.release(lost);
    }
  }
}
