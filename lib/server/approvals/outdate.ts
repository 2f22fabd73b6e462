import { and, arrayOverlaps, or } from "drizzle-orm";
import { feltIn, resourceName } from "@/lib/core/approvals/reach";
import type { Configuration, Edit } from "@/lib/core/config/configuration";
import { summariseEdit } from "@/lib/core/describe";
import { projectEdits } from "@/lib/core/snapshot/project";
import { changeRequests } from "@/lib/db/schema";
import { readerOf } from "../audit/rebuild";
import { overlaps, scopeOf } from "../audit/take-back";
import type { Change } from "../write/change";
import { closeRequest, findRequest, IS_PENDING, type RequestRow } from "./store";

/** Work in another environment of the same flag leaves a request as good as it was. */
function changesTarget(edit: Edit, { edits, environments }: RequestRow): boolean {
  const asked = edits.find(({ kind, key }) => kind === edit.kind && key === edit.key);
  if (!asked) return false;
  return overlaps(scopeOf(edit), scopeOf(asked)) || environments.some((key) => projectEdits([edit], key));
}

/**
 * A segment that is not in use yet can be edited without approval, and so could change what a request means behind
 * its reviewer's back. An edit that the environment feels has had an approval of its own.
 */
function changesDependency(edit: Edit, request: RequestRow, base: Configuration): boolean {
  if (!request.dependencies.includes(resourceName(edit))) return false;
  return (
    !edit.after || request.environments.some((key) => projectEdits([edit], key) && !feltIn(base, key)(edit))
  );
}

/** Closes the requests that `edits` overtake. Doing so now, not at approval, also catches a change and its reverse. */
export async function outdateRequests(change: Change, edits: readonly Edit[]): Promise<void> {
  const { id, resources, dependencies } = changeRequests;
  const relevant = edits.filter(({ kind }) => kind !== "boost");
  if (relevant.length === 0) return;
  const names = relevant.map(resourceName);
  const concerned = await change.tx
    .select({ id })
    .from(changeRequests)
    .where(and(IS_PENDING, or(arrayOverlaps(resources, names), arrayOverlaps(dependencies, names))));

  for (const found of concerned) {
    const request = await findRequest(readerOf(change.runtime, change.tx), found.id);
    const cause = relevant.find(
      (edit) => changesTarget(edit, request) || changesDependency(edit, request, change.base),
    );
    if (cause) await closeRequest(change, request, "outdated", summariseEdit(cause));
  }
}
