import type { QueryOptions } from "@electric-sql/pglite";
import { createQueue } from "@/lib/base/queue";
import type { DiskListener, DiskStatus } from "../database";
import { isDiskFull } from "../errors";
import { startLink, type ThreadLink } from "./link";

/** Opening takes a second of CPU, so after a failed attempt queries fail at once for this long. */
const REOPEN_PAUSE_MS = 3_000;

type Query = (text: string, params?: unknown[], options?: QueryOptions) => Promise<unknown>;

export interface Client {
  query: Query;
  transaction<Result>(run: (tx: { query: Query }) => Promise<Result>): Promise<Result>;
}

/** The embedded database's one connection. It outlives the thread, which is replaced if the engine crashes. */
export interface Connection {
  ordinary: Client;
  urgent: Client;
  diskStatus(): DiskStatus;
  guard(listener: DiskListener): Promise<void>;
  compact(): Promise<unknown>;
  close(): Promise<void>;
}

function queryOver(link: ThreadLink): Query {
  return (text, params = [], { rowMode, parsers = {} } = {}) =>
    link.ask({ kind: "query", text, params, rowMode, unparsedTypes: Object.keys(parsers).map(Number) });
}

async function transact<Result>(
  link: ThreadLink,
  urgent: boolean,
  run: (tx: { query: Query }) => Promise<Result>,
): Promise<Result> {
  await link.ask({ kind: "begin", urgent });
  const query = queryOver(link);
  let open = true;
  let result: Result;
  try {
    result = await run({
      query: (...statement) =>
        open ? query(...statement) : Promise.reject(new Error("The transaction has ended.")),
    }).finally(() => (open = false));
  } catch (error) {
    // It can only fail if the thread has gone, and the transaction with it.
    await link.ask({ kind: "rollback" }).catch(() => undefined);
    throw error;
  }
  await link.ask({ kind: "commit" });
  return result;
}

export async function connect(directory: string): Promise<Connection> {
  const inTurn = createQueue();
  let status: DiskStatus = { freeBytes: Infinity, totalBytes: Infinity, low: false, full: false };
  let listener: DiskListener | undefined;
  let reopenAt = 0;
  let closed = false;

  const start = (): ThreadLink =>
    startLink(
      { directory, guarded: listener !== undefined },
      {
        onDisk: (latest) => (status = latest),
        onUpkeepFailure: (cause) => listener?.onUpkeepFailure(cause),
        onCrash(error) {
          if (isDiskFull(error)) status = { ...status, freeBytes: 0, low: true, full: true };
          listener?.onCrash(error.message);
        },
      },
    );

  let link = start();
  await link.ask({ kind: "open" });

  async function liveLink(urgent: boolean): Promise<ThreadLink> {
    if (closed) throw new Error("The embedded database is closed.");
    if (link.ended() && (urgent || performance.now() >= reopenAt)) {
      link = start();
      await link.ask({ kind: "open" }).catch((error: unknown) => {
        reopenAt = performance.now() + REOPEN_PAUSE_MS;
        throw error;
      });
    }
    return link;
  }

  const withLink = <Result>(use: (link: ThreadLink) => Promise<Result>): Promise<Result> =>
    inTurn(async () => use(await liveLink(false)));

  /** The disk may fill between the check and the write. The second attempt can then use the reserve. */
  const urgently: Client["transaction"] = (run) =>
    inTurn(async () => {
      const attempt = async () => transact(await liveLink(true), true, run);
      return attempt().catch((error: unknown) => (isDiskFull(error) ? attempt() : Promise.reject(error)));
    }, true);

  return {
    ordinary: {
      query: (...statement) => withLink((live) => queryOver(live)(...statement)),
      transaction: (run) => withLink((live) => transact(live, false, run)),
    },
    urgent: { query: (...statement) => urgently((tx) => tx.query(...statement)), transaction: urgently },
    diskStatus: () => status,
    async guard(given) {
      listener = given;
      await withLink((live) => live.ask({ kind: "guard" }));
    },
    compact: () => withLink((live) => live.ask({ kind: "compact" })),
    close: () =>
      inTurn(async () => {
        closed = true;
        await link.close();
      }),
  };
}
