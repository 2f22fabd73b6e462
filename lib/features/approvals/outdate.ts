import { and, arrayOverlaps, or } from "drizzle-orm";
import { overlaps, readerOf, touchedBy, unlessIncomplete } from "@/lib/features/history";
import type { Configuration, Edit, Kinds } from "@/lib/kernel/model/configuration";
import { summariseEdit } from "@/lib/kernel/model/describe";
import { projectEdits } from "@/lib/kernel/model/project";
import type { Change } from "@/lib/kernel/write/change";
import { affects, resourceName } from "./model/reach";
import { closeRequest, findRequestWithEdits, IS_PENDING, REQUEST_HEADER, type RequestRow } from "./store";
import { changeRequests } from "./tables";

/** A change in another environment of the same flag does not outdate a request. */
function changesTarget(kinds: Kinds, edit: Edit, { edits, environments }: RequestRow): boolean {
  const asked = edits.find(({ kind, key }) => kind === edit.kind && key === edit.key);
  if (!asked) return false;
  return (
    overlaps(touchedBy(kinds, edit), touchedBy(kinds, asked)) ||
    environments.some((key) => projectEdits(kinds, [edit], key))
  );
}

/**
 * A segment that is not in use yet can be edited without approval, which could change what a request means without
 * its reviewer knowing. An edit that affects the environment has been approved separately.
 */
function changesDependency(edit: Edit, request: RequestRow, base: Configuration): boolean {
  if (!request.dependencies.includes(resourceName(edit))) return false;
  return (
    !edit.after ||
    request.environments.some((key) => projectEdits(base.kinds, [edit], key) && !affects(base, key)(edit))
  );
}

async function findCause(change: Change, id: string, edits: Edit[]): Promise<Edit | undefined> {
  const request = await findRequestWithEdits(readerOf(change.scope, change.tx), id).catch(unlessIncomplete);
  // A request whose edits cannot be read could never be approved, and must not hold up a kill.
  if (!request) return edits[0];
  return edits.find(
    (edit) =>
      changesTarget(change.base.kinds, edit, request) || changesDependency(edit, request, change.base),
  );
}

/**
 * Closes the requests that `edits` outdate. Doing so now, not at approval, also catches a change that is later
 * reversed.
 */
export async function outdateRequests(change: Change, edits: readonly Edit[]): Promise<void> {
  const { resources, dependencies } = changeRequests;
  const { kinds } = change.base;
  const relevant = edits.filter(({ kind }) => kinds[kind].approval);
  if (relevant.length === 0) return;
  const names = relevant.map(resourceName);
  const concerned = await change.tx
    .select(REQUEST_HEADER)
    .from(changeRequests)
    .where(and(IS_PENDING, or(arrayOverlaps(resources, names), arrayOverlaps(dependencies, names))));

  for (const found of concerned) {
    const cause = await findCause(change, found.id, relevant);
    if (cause) await closeRequest(change, found, "outdated", summariseEdit(kinds, cause));
  }
}
