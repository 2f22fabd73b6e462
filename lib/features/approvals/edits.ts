import { inArray } from "drizzle-orm";
import { applyDelta } from "@/lib/base/delta/apply";
import { deltaBetween } from "@/lib/base/delta/diff";
import { jsonLength } from "@/lib/base/delta/json-length";
import { conflict, type DimmerError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { documentsAt, type HistoryReader } from "@/lib/features/history";
import { auditEvents } from "@/lib/kernel/db/tables";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { SCHEMA_VERSION, schemaVersionOf } from "@/lib/kernel/model/schema-version";
import { createPacer } from "@/lib/kernel/pacer";
import { readHistoryStart } from "@/lib/kernel/stores/history-start";
import { SMALL_EDIT_BYTES } from "@/lib/kernel/stores/pack";
import type { StagedEdit } from "@/lib/kernel/write/change";
import type { changeRequests, StoredEdit } from "./tables";

export type StoredEdits = Pick<
  typeof changeRequests.$inferSelect,
  "edits" | "baseRevision" | "schemaVersion"
>;

/** More keys than this would not fit in a statement. */
const MOST_KEYS_NAMED = 1_000;

function packEdit(edit: StagedEdit, base: Configuration): StoredEdit {
  const { kind, key, verb, before, after } = edit;
  if (!before || !after || jsonLength(before) < SMALL_EDIT_BYTES / 2) return edit;
  return sameJson(before, base[kind].get(key))
    ? { kind, key, verb, delta: deltaBetween(before, after) }
    : edit;
}

/** A request's edits as they are stored: that of a large document as a delta from `base`, which history can rebuild. */
export async function packEdits(
  given: StagedEdit[],
  base: Configuration,
  revision: number,
): Promise<StoredEdits> {
  const pause = createPacer();
  const edits: StoredEdit[] = [];
  let schemaVersion = 1;
  for (const edit of given) {
    await pause();
    edits.push(packEdit(edit, base));
    schemaVersion = Math.max(schemaVersion, schemaVersionOf(base.kinds, edit.kind, edit.after));
  }
  return { edits, schemaVersion, baseRevision: edits.some((edit) => "delta" in edit) ? revision : null };
}

/** The documents that these edits name, as they stood at a revision. */
export function baseOf(reader: HistoryReader, edits: StoredEdit[], revision: number): Promise<Configuration> {
  const keys = edits.map(({ key }) => key);
  return documentsAt(
    reader,
    revision,
    keys.length > MOST_KEYS_NAMED ? undefined : inArray(auditEvents.key, keys),
  );
}

function historyIsGone(): DimmerError {
  return conflict("This request's edits cannot be rebuilt: part of the history has been removed.");
}

export async function unpackEdits(reader: HistoryReader, stored: StoredEdits): Promise<StagedEdit[]> {
  const { edits, baseRevision, schemaVersion } = stored;
  if (schemaVersion > SCHEMA_VERSION)
    throw conflict("This change request was made by a newer Dimmer: upgrade this node.");
  if (baseRevision === null) return edits as StagedEdit[];
  const base = await baseOf(reader, edits, baseRevision);
  if ((await readHistoryStart(reader.on)).revision > baseRevision) throw historyIsGone();
  return edits.map((edit) => {
    if (!("delta" in edit)) return edit;
    const { kind, key, verb, delta } = edit;
    const before = base[kind].get(key);
    const after = before && applyDelta(before, delta);
    if (!after) throw historyIsGone();
    return { kind, key, before, after, verb } as StagedEdit;
  });
}
