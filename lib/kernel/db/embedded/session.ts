import { dirname } from "node:path";
import type { DiskStatus } from "../database";
import { diskRefusal, isDiskFull } from "../errors";
import { startEngine } from "./engine";
import type { Message, Request, Statement, ThreadOptions } from "./protocol";
import { createSpace } from "./space";
import { createUpkeep } from "./upkeep";
import { removeUnusedWal } from "./wal";

const READ_ONLY_TRANSACTION = "25006";

/** The embedded database's one session, on its own thread. Its functions must not run at the same time. */
export interface Session {
  answer(request: Request): Promise<unknown>;
  isIdle(): boolean;
  /** Does one piece of upkeep while idle. With `tick`, about once a second, it also checks the disk. */
  tidy(tick: boolean): Promise<void>;
}

export async function openEngineSession(
  { directory, guarded }: ThreadOptions,
  post: (message: Message) => void,
): Promise<Session> {
  const space = createSpace(dirname(directory));
  // The previous thread may have crashed on a write that exceeded a quota, which the disk's free space does not show.
  if (guarded) space.noteFailedWrite();
  space.yieldReserve();
  const engine = await startEngine(directory, (cause) => {
    post({ kind: "crashed", cause });
    return process.exit(1);
  });
  await removeUnusedWal(engine, directory);
  const upkeep = createUpkeep(engine, directory, space.status);
  let transaction: "none" | "open" | "urgent" | "failed" = "none";
  let readOnly = false;
  let closed = false;

  /** PostgreSQL itself then tells writes from reads, and refuses them before they touch the disk. */
  async function followDisk(): Promise<DiskStatus> {
    const status = space.status();
    if (guarded && status.full !== readOnly) {
      await engine.exec(`set default_transaction_read_only = ${status.full}`);
      readOnly = status.full;
      post({ kind: "disk", status });
    }
    return status;
  }

  async function lookAtDisk(): Promise<void> {
    if (guarded) space.holdReserve(true);
    post({ kind: "disk", status: await followDisk() });
  }

  async function query({ text, params, rowMode, unparsedTypes }: Statement): Promise<unknown> {
    if (transaction === "open" && !readOnly) await upkeep.checkpointIfDue();
    const parsers = Object.fromEntries(unparsedTypes.map((type) => [type, (value: string) => value]));
    const { rows, affectedRows } = await engine.query(text, params, { rowMode, parsers });
    // Only `rollback to savepoint` succeeds in a failed transaction.
    if (transaction === "failed") transaction = "open";
    return { rows, affectedRows };
  }

  /** Even a read may have to grow a file, to note what it has learnt about a page. It may use the reserve. */
  async function queryAlone(statement: Statement): Promise<unknown> {
    await followDisk();
    try {
      return await query(statement);
    } catch (error) {
      if (!guarded || !isDiskFull(error)) throw error;
      space.noteFailedWrite();
      await followDisk();
      space.yieldReserve();
      return query(statement).finally(() => space.holdReserve(false));
    }
  }

  async function begin(urgent: boolean): Promise<void> {
    await followDisk();
    if (urgent) space.yieldReserve();
    await engine.exec(urgent ? "begin read write" : "begin");
    transaction = urgent ? "urgent" : "open";
  }

  async function end(how: "commit" | "rollback"): Promise<void> {
    const failed = transaction === "failed";
    transaction = "none";
    await engine.exec(how).finally(() => guarded && space.holdReserve(false));
    if (failed && how === "commit")
      throw new Error("The transaction was rolled back: a statement in it failed.");
  }

  async function run(request: Request): Promise<unknown> {
    switch (request.kind) {
      case "query":
        return transaction === "none" ? queryAlone(request) : query(request);
      case "begin":
        return begin(request.urgent);
      case "commit":
      case "rollback":
        return end(request.kind);
      case "compact":
        return upkeep.compact().catch(reportUpkeep);
      case "guard":
        guarded = true;
        return lookAtDisk();
      case "open":
        return lookAtDisk();
      case "close":
        closed = true;
        return engine.close();
    }
  }

  function reportUpkeep(error: unknown): void {
    if (isDiskFull(error)) space.noteFailedWrite();
    post({ kind: "upkeep-failed", cause: (error as Error).message });
  }

  return {
    answer: (request) =>
      run(request).catch((error: unknown) => {
        const { code } = error as { code?: string };
        // An error without a SQLSTATE never reached PostgreSQL.
        if (transaction !== "none" && code) transaction = "failed";
        if (isDiskFull(error)) space.noteFailedWrite();
        throw readOnly && code === READ_ONLY_TRANSACTION ? diskRefusal() : error;
      }),
    isIdle: () => !closed && transaction === "none",
    async tidy(tick) {
      try {
        if (tick) await lookAtDisk();
        await upkeep.step();
      } catch (error) {
        reportUpkeep(error);
      }
    },
  };
}
