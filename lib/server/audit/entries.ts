import { getTableColumns, inArray, sql } from "drizzle-orm";
import { isKind, type Edit } from "@/lib/core/config/configuration";
import { describeEdit } from "@/lib/core/describe";
import { countOf } from "@/lib/core/text/format";
import type { Sql } from "@/lib/db/database";
import { auditEvents } from "@/lib/db/schema";
import { defineService, type Runtime } from "../runtime/runtime";
import type { AuditRow } from "../write/persist";
import { describeRecord } from "./describe-record";
import { scopeOf, type Scope } from "./take-back";

const MOST_LINES = 200;
const REMEMBERED_DESCRIPTIONS = 5_000;
/** As stored, which is compressed. */
const BYTES_READ_AT_ONCE = 2 * 1024 * 1024;

const { before: _before, after: _after, ...lightColumns } = getTableColumns(auditEvents);

/** An audit row without its two documents, each of which may hold 100,000 ids. */
export const HEADER_COLUMNS = {
  ...lightColumns,
  bytes: sql<number>`coalesce(pg_column_size(${auditEvents.before}), 0) + coalesce(pg_column_size(${auditEvents.after}), 0)`,
};
export type Header = Omit<AuditRow, "before" | "after"> & { bytes: number };

interface Description {
  /** What people call the thing: its key, or a name where the key is generated. */
  label: string;
  /** The difference in plain words. */
  lines: string[];
  scope: Scope;
}

/** An audit row as people read it. */
export interface AuditEntry
  extends
    Description,
    Pick<
      AuditRow,
      "id" | "revision" | "actorType" | "actorName" | "action" | "kind" | "key" | "environments" | "comment"
    > {
  createdAt: string;
  undoable: boolean;
}

export function editOf({ kind, key, before, after }: AuditRow): Edit | undefined {
  return isKind(kind) ? ({ kind, key, before, after } as Edit) : undefined;
}

export function describeRow(row: AuditRow): Description {
  const edit = editOf(row);
  if (!edit) return { ...describeRecord(row), scope: "whole" };
  const lines = describeEdit(edit);
  const untold = lines.splice(MOST_LINES).length;
  if (untold > 0) lines.push(`And ${countOf(untold, "more change")}`);
  const boost = edit.kind === "boost" ? (edit.after ?? edit.before) : null;
  return { label: boost?.logger ?? boost?.group ?? edit.key, lines, scope: scopeOf(edit) };
}

/** Audit rows never change, so a live page describes each of them once. */
const descriptions = defineService("audit-descriptions", () => new Map<string, Description>());

function* idsInBatches(headers: readonly Header[]): Generator<string[]> {
  let ids: string[] = [];
  let bytes = 0;
  for (const header of headers) {
    ids.push(header.id);
    bytes += header.bytes;
    if (bytes < BYTES_READ_AT_ONCE && header !== headers.at(-1)) continue;
    yield ids;
    [ids, bytes] = [[], 0];
  }
}

export async function toEntries(
  runtime: Runtime,
  on: Sql,
  headers: readonly Header[],
): Promise<AuditEntry[]> {
  const remembered = descriptions(runtime);
  const described = new Map(headers.map(({ id }) => [id, remembered.get(id)]));
  for (const ids of idsInBatches(headers.filter(({ id }) => !described.get(id)))) {
    for (const row of await on.select().from(auditEvents).where(inArray(auditEvents.id, ids))) {
      const description = describeRow(row);
      described.set(row.id, description);
      if (remembered.size >= REMEMBERED_DESCRIPTIONS) remembered.clear();
      remembered.set(row.id, description);
    }
  }
  return headers.flatMap(
    ({ id, revision, actorType, actorName, action, kind, key, environments, comment, createdAt }) => {
      const description = described.get(id);
      if (!description) return [];
      const undoable = isKind(kind) && action !== "boost.expired";
      const row = { id, revision, actorType, actorName, action, kind, key, environments, comment };
      return { ...row, ...description, undoable, createdAt: createdAt.toISOString() };
    },
  );
}
