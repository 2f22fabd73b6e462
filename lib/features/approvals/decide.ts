import type { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { parseInput } from "@/lib/base/schema/parse";
import { truncate } from "@/lib/base/text/format";
import { readerOf } from "@/lib/features/history";
import { sourceStore } from "@/lib/features/levels";
import { findSchedule, runSchedule } from "@/lib/features/schedules";
import { targetSchema } from "@/lib/kernel/runtime/find";
import { authorise, type Caller } from "@/lib/kernel/write/caller";
import type { Change } from "@/lib/kernel/write/change";
import { command } from "@/lib/kernel/write/verb";
import { write, writeOptionsSchema, type WriteOptions, type Written } from "@/lib/kernel/write/write";
import { replay } from "./replay";
import { whyCannotReview, isAuthor } from "./reviewers";
import {
  closeRequest,
  findRequest,
  findRequestWithEdits,
  type RequestHeader,
  type RequestRow,
  type RequestView,
} from "./store";

const SPEC = { role: "editor", input: targetSchema } as const;

function checkPending({ status, closedBy, closingComment }: RequestHeader): void {
  if (status === "pending") return;
  throw new DimmerError(
    "conflict",
    status === "outdated"
      ? `This request does not apply, as ${closedBy} has changed its target since. ${closingComment}.`
      : `This request was already ${status} by ${closedBy}.`,
  );
}

async function takeForReview({ tx, actor }: Change, id: string): Promise<RequestHeader> {
  const request = await findRequest(tx, id);
  const cannotReview = await whyCannotReview(tx, actor, request);
  if (cannotReview) throw new DimmerError("forbidden", cannotReview);
  checkPending(request);
  return request;
}

async function carryOut(
  change: Change,
  { id, edits }: RequestRow,
  comment: string | null,
): Promise<RequestView> {
  const request = await takeForReview(change, id);
  const approved = await closeRequest(change, request, "approved", comment);
  if (request.scheduleId) {
    const schedule = await findSchedule(change.tx, { id: request.scheduleId });
    await runSchedule(change, { ...schedule, approvedBy: change.actor.name }, "approved");
  } else await replay(change, edits);
  return approved;
}

function credit(role: string, name: string, comment: string | null): string {
  return truncate(`${role} by ${name}${comment ? `: ${comment}` : ""}`, LIMITS.commentLength / 2 - 1);
}

/** No plain `command`: the write's comment, which each changed document's history shows, names both people. */
async function approve(
  caller: Caller,
  input: z.input<typeof targetSchema>,
  options: WriteOptions = {},
): Promise<Written<RequestView>> {
  authorise(caller.actor, SPEC.role);
  const { id } = parseInput(SPEC.input, input);
  const comment = parseInput(writeOptionsSchema, options).comment || null;
  const asked = await findRequestWithEdits(readerOf(caller.scope), id);
  const written = await write(caller, (change) => carryOut(change, asked, comment), {
    comment: `${credit("Requested", asked.author, asked.comment)}\n${credit("Approved", caller.actor.name, comment)}`,
  });
  // As a deletion that needs no approval does, or the logger would stay listed.
  const deleted = asked.edits.filter(({ kind, verb }) => kind === "logger" && verb === "deleted");
  if (deleted.length > 0) await sourceStore(caller.runtime).forget(deleted.map(({ key }) => key));
  return written;
}

export const approveRequest = Object.assign(approve, SPEC);

export const rejectRequest = command(SPEC, async (change, { id }) =>
  closeRequest(change, await takeForReview(change, id), "rejected", change.comment),
);

export const withdrawRequest = command(SPEC, async (change, { id }) => {
  const request = await findRequest(change.tx, id);
  if (!(await isAuthor(change.tx, change.actor, request)))
    throw new DimmerError("forbidden", `Only its author, ${request.author}, can withdraw this request.`);
  checkPending(request);
  return closeRequest(change, request, "withdrawn", change.comment);
});
