import { randomBytes } from "node:crypto";
import type pg from "pg";
import { MINUTE_MS } from "@/lib/base/time";
import type { DatabaseLog } from "../database";
import { isDatabaseAway } from "../errors";
import { cut, socketOf } from "./connector";
import type { SideConnection } from "./side-connection";

// Time is counted in ticks, so that a stall of this process is not taken for the database's silence.
const TICK_MS = 500;
const ASK_AFTER_MS = 1_000;
const SILENCE_MS = 4_000;
const LOG_AFTER_MS = 3_000;
/** For a query that waits for a lock or a replica, or of which the server tells nothing. */
const LONGEST_WAIT_MS = MINUTE_MS;
/** A large statement gets time to reach the server: a second for each megabyte. */
const BYTES_PER_MS = 1_000;

const OURS = "datname = current_database() and query like '/* dimmer %'";

const ACTIVITY = `
  select substring(query from '^/\\* dimmer (\\w+)') as tag,
         wait_event_type = 'Lock' or wait_event = 'SyncRep' as waits,
         pg_blocking_pids(pid) as blockers
  from pg_stat_activity
  where ${OURS} and state = 'active' and wait_event_type is distinct from 'Client'`;

/** A node that is cut off in the middle of a write keeps the write lock, and a kill must not wait for it. */
const END_ABANDONED = `
  select pid, pg_terminate_backend(pid) from pg_stat_activity
  where pid = any($1) and ${OURS} and usename = session_user
    and wait_event_type = 'Client' and state_change < now() - interval '5 seconds'`;

interface Activity {
  tag: string;
  waits: boolean | null;
  blockers: number[];
}

interface Running {
  client: pg.Client;
  tag: string;
  patienceMs: number;
  ageMs: number;
  quietMs: number;
  bytesRead: number;
  bytesWritten: number;
  logged: boolean;
}

/**
 * Tells a slow query from a dead connection, by asking the server whether it is working on the query. A slow query
 * may take as long as it needs, and a dead connection is closed. A comment marks each query, since a pooler hides its
 * process.
 */
export class Watchdog {
  /** While migrations run, a query may wait for any time. */
  opening = true;
  private readonly running = new Set<Running>();
  private readonly tags = new WeakMap<pg.Client, string>();
  private readonly ticks = setInterval(() => this.tick(), TICK_MS).unref();
  private asking = false;

  constructor(
    private readonly side: SideConnection,
    private readonly log: DatabaseLog,
    private readonly onSilence: () => void,
  ) {}

  async run(
    client: pg.Client,
    query: pg.QueryConfig,
    values?: unknown[],
    patienceMs = SILENCE_MS,
  ): Promise<pg.QueryResult> {
    const tag = this.tags.get(client) ?? randomBytes(6).toString("hex");
    this.tags.set(client, tag);
    const { bytesRead, bytesWritten } = socketOf(client);
    const running = { client, tag, patienceMs, ageMs: 0, quietMs: 0, bytesRead, bytesWritten, logged: false };
    this.running.add(running);
    try {
      return await client.query({ ...query, text: `/* dimmer ${tag} */ ${query.text}` }, values);
    } finally {
      this.running.delete(running);
    }
  }

  stop(): void {
    clearInterval(this.ticks);
  }

  private tick(): void {
    for (const query of this.running) {
      const { bytesRead, bytesWritten } = socketOf(query.client);
      query.ageMs += TICK_MS;
      query.quietMs = bytesRead === query.bytesRead ? query.quietMs + TICK_MS : 0;
      query.bytesRead = bytesRead;
      const sendingMs = Math.floor((bytesWritten - query.bytesWritten) / BYTES_PER_MS);
      if (this.opening && query.quietMs > LOG_AFTER_MS)
        this.logWait(query, "waiting for the database to answer");
      if (query.quietMs <= (this.opening ? LONGEST_WAIT_MS : query.patienceMs) + sendingMs) continue;
      cut(query.client, "the database does not answer");
      this.onSilence();
    }
    if (this.asking || ![...this.running].some(({ quietMs }) => quietMs >= ASK_AFTER_MS)) return;
    this.asking = true;
    void this.ask()
      // A role that may not look gets the benefit of the doubt. A server that is away does not.
      .catch((error: unknown) => isDatabaseAway(error) || this.vouchBlindly())
      .then(() => (this.asking = false));
  }

  private async ask(): Promise<void> {
    const [setting] = await this.side.query<{ track_activities: string }>("show track_activities");
    if (setting?.track_activities !== "on") return this.vouchBlindly();
    const active = await this.side.query<Activity>(ACTIVITY);
    for (const query of this.running) {
      const activity = active.find(({ tag }) => tag === query.tag);
      if (!activity) continue;
      if (!activity.waits || this.opening || query.ageMs < LONGEST_WAIT_MS) query.quietMs = 0;
      if (!activity.waits || query.ageMs < LOG_AFTER_MS) continue;
      const [blocker] = activity.blockers;
      this.logWait(
        query,
        blocker ? `waiting for a lock that PostgreSQL process ${blocker} holds` : "waiting for a replica",
      );
    }
    const blockers = active.flatMap((activity) => activity.blockers);
    if (blockers.length === 0) return;
    for (const { pid } of await this.side.query<{ pid: number }>(END_ABANDONED, [blockers]))
      this.log.warn(`ended PostgreSQL process ${pid}, which held a lock for a node that had gone silent`);
  }

  private vouchBlindly(): void {
    for (const query of this.running) if (this.opening || query.ageMs < LONGEST_WAIT_MS) query.quietMs = 0;
  }

  private logWait(query: Running, message: string): void {
    if (!query.logged) this.log.warn(message);
    query.logged = true;
  }
}
