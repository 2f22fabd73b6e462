import { and, asc, gt, inArray, lte, type SQL } from "drizzle-orm";
import { auditEvents } from "@/lib/kernel/db/tables";
import {
  applyEdits,
  kindNames,
  type Configuration,
  type Documents,
  type Kind,
} from "@/lib/kernel/model/configuration";
import { HEADER_COLUMNS, rebuildRows, throwIncomplete, type HistoryReader } from "./rebuild";

/**
 * The configuration at a past revision. With `only`, documents that do not match are as they are now. For each
 * document changed since, it rebuilds the `before` of the first later audit event. The caller must check that history
 * goes back that far.
 */
export async function documentsAt(reader: HistoryReader, at: number, only?: SQL): Promise<Configuration> {
  const { kind, key, revision } = auditEvents;
  const current = await reader.state();
  const headers = await reader.on
    .selectDistinctOn([kind, key], HEADER_COLUMNS)
    .from(auditEvents)
    .where(
      and(
        gt(revision, at),
        lte(revision, current.revision),
        inArray(kind, kindNames(reader.scope.runtime.kinds)),
        only,
      ),
    )
    .orderBy(asc(kind), asc(key), asc(revision));

  const earlier = new Map<string, Documents[Kind] | null>();
  for await (const { id, before } of rebuildRows(reader, headers))
    earlier.set(id, before as Documents[Kind] | null);
  const edits = headers.map((header) => {
    const after = earlier.get(header.id);
    return after === undefined
      ? throwIncomplete(header)
      : { kind: header.kind as Kind, key: header.key, after };
  });
  return applyEdits(current.configuration, edits);
}
