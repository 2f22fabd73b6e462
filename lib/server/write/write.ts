import { z } from "zod";
import { checkIntegrity } from "@/lib/core/config/integrity";
import { LIMITS } from "@/lib/core/limits";
import { parseInput } from "@/lib/core/schema/parse";
import type { Sql } from "@/lib/db/database";
import { installation } from "@/lib/db/schema";
import { checkEnvironments } from "../environments/guards";
import { notifyWrite } from "../runtime/notices";
import { defineService } from "../runtime/runtime";
import { fillOutbox } from "../webhooks/outbox";
import type { Caller } from "./caller";
import { createDraft, type Change, type Draft, type StagedEdit } from "./change";
import { beforeApply, holdForApproval } from "./hooks";
import { persist } from "./persist";

export const writeOptionsSchema = z.object({
  /** Why, for the history. */
  comment: z
    .string()
    .trim()
    .max(LIMITS.commentLength, `A comment has at most ${LIMITS.commentLength} characters.`)
    .nullish(),
});
export type WriteOptions = z.input<typeof writeOptionsSchema>;

/** What became of a write. */
export interface Receipt {
  /** As SDKs know it: the installation's timeline. */
  epoch: string;
  revision: number;
  /** The first audit row, through which the whole write can be undone. Null if nothing changed. */
  auditEventId: string | null;
  /** Whether configuration documents changed. */
  applied: boolean;
  /** The environments whose services will see a change. */
  environments: string[];
  /** Set if the edits wait for approval and were not applied. */
  changeRequestId: string | null;
}

export interface Written<Value> {
  value: Value;
  receipt: Receipt;
}

export type Handler<Value> = (change: Change) => Value | Promise<Value>;

/** Writers queue here rather than on the database's lock, where each would hold one of the pool's connections. */
const writeQueue = defineService("write-queue", () => {
  let last: Promise<unknown> = Promise.resolve();
  return <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
});

interface Drafted<Value> extends Draft {
  value: Value;
  epoch: string;
  revision: number;
}

async function draft<Value>(
  caller: Caller,
  tx: Sql,
  comment: string | null,
  handler: Handler<Value>,
): Promise<Drafted<Value>> {
  const { config } = caller.runtime;
  await tx.select().from(installation).for("update");
  const { epoch, revision, configuration } = await config.sync(tx);

  const drafted = createDraft({
    runtime: caller.runtime,
    actor: caller.actor,
    tx,
    now: new Date(),
    comment,
    base: configuration,
  });
  const value = await handler(drafted.change);
  checkIntegrity(drafted.change.configuration, drafted.edits());
  await checkEnvironments(drafted.change, drafted.edits());
  return { ...drafted, value, epoch, revision };
}

/**
 * The one write path. `handler` stages changes; they are checked, stored and audited in one transaction, and
 * this node serves them before the promise settles. The caller is already authorised: verbs use `command`.
 * A handler must not start another write, which would wait for this one.
 */
export async function write<Value>(
  caller: Caller,
  handler: Handler<Value>,
  options: WriteOptions = {},
): Promise<Written<Value>> {
  const { runtime } = caller;
  const comment = parseInput(writeOptionsSchema, options).comment || null;

  const commit = async (tx: Sql) => {
    const { change, value, epoch, revision, ...drafted } = await draft(caller, tx, comment, handler);
    const staged = drafted.edits();
    const changeRequestId =
      staged.length > 0 && !drafted.skipsApproval() ? await holdForApproval(change, staged) : null;
    const edits = changeRequestId ? [] : staged;
    if (edits.length > 0) await beforeApply(change, edits);
    const rows = await persist(change, revision + 1, edits, drafted.records);
    if (rows.length > 0) {
      await fillOutbox(change, rows);
      await notifyWrite(runtime, tx);
    }
    const receipt: Receipt = {
      epoch: runtime.config.current().timeline,
      revision: rows[0]?.revision ?? revision,
      auditEventId: rows[0]?.id ?? null,
      applied: edits.length > 0,
      environments: [...new Set(rows.slice(0, edits.length).flatMap((row) => row.environments))],
      changeRequestId,
    };
    return { value, receipt, epoch, rows };
  };

  const { value, receipt, served } = await writeQueue(runtime)(async () => {
    const { epoch, rows, ...written } = await runtime.database.sql.transaction(commit);
    return { ...written, served: runtime.config.advance(epoch, rows) };
  });
  await served;
  return { value, receipt };
}

/** The edits that `handler` would make, checked like a write's and then rolled back. */
export async function rehearse<Value>(
  caller: Caller,
  handler: Handler<Value>,
): Promise<{ value: Value; edits: StagedEdit[] }> {
  let rehearsed: { value: Value; edits: StagedEdit[] } | undefined;
  const attempt = (): Promise<void> =>
    caller.runtime.database.sql.transaction(async (tx) => {
      const { value, edits } = await draft(caller, tx, null, handler);
      rehearsed = { value, edits: edits() };
      tx.rollback();
    });
  const failure: unknown = await writeQueue(caller.runtime)(attempt).catch((error: unknown) => error);
  if (!rehearsed) throw failure;
  return rehearsed;
}
