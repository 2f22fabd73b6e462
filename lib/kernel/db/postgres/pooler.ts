import type pg from "pg";
import { ignore, type Connector } from "./connector";
import type { SideConnection } from "./side-connection";

const PROCESS = "select pg_backend_pid() as pid";
const SAMPLES = 5;
/** A pooler that has no second server connection free keeps a client waiting. */
const SAMPLE_MS = 2_000;

/**
 * Whether a connection keeps one server process, which `LISTEN` needs. Behind a pooler in transaction mode two
 * clients share a process or move between them. Trying `LISTEN` would leave it on a connection that others use.
 */
export async function keepsSessions(connector: Connector, side: SideConnection): Promise<boolean> {
  const ownProcess = async (): Promise<number | undefined> =>
    (await side.query<{ pid: number }>(PROCESS))[0]?.pid;
  let other: pg.Client | undefined;
  try {
    const own = await ownProcess();
    // A pooler greets a client with a process id that it has made up.
    if (own === ((await side.open()) as { processID?: number }).processID) return true;
    other = await connector.connect();
    const sample = { text: PROCESS, query_timeout: SAMPLE_MS };
    for (let round = 0; round < SAMPLES; round++) {
      if ((await other.query(sample)).rows[0].pid === own || (await ownProcess()) !== own) return false;
    }
    return true;
  } catch {
    // Polling works either way, and a database that is away fails the next step of the start.
    return false;
  } finally {
    other?.end().catch(ignore);
  }
}
