import { jsonLength } from "@/lib/base/delta/json-length";
import { countOf } from "@/lib/base/text/format";
import { isKind, type Edit, type Kinds } from "@/lib/kernel/model/configuration";
import { describeEdit, labelOf } from "@/lib/kernel/model/describe";
import { defineService } from "@/lib/kernel/runtime/runtime";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import { describeRecord } from "./describe-record";
import { rebuildRows, type AuditHeader, type HistoryReader } from "./rebuild";
import { touchedBy, type Touched } from "./take-back";

const MOST_LINES = 200;
const REMEMBERED_CHARACTERS = 2_000_000;

interface Description {
  /** What people call the thing: its key, or a name where the key is generated. */
  label: string;
  /** The difference in plain words. */
  lines: string[];
  touched: Touched;
}

/** An audit row as people read it. */
export interface AuditEventView
  extends
    Description,
    Pick<
      AuditRow,
      "id" | "revision" | "actorType" | "actorName" | "action" | "kind" | "key" | "environments" | "comment"
    > {
  createdAt: string;
  undoable: boolean;
}

export function editOf(kinds: Kinds, { kind, key, before, after }: AuditRow): Edit | undefined {
  return isKind(kinds, kind) ? ({ kind, key, before, after } as Edit) : undefined;
}

export function describeRow(kinds: Kinds, row: AuditRow): Description {
  const edit = editOf(kinds, row);
  if (!edit) return { ...describeRecord(row), touched: "whole" };
  const lines = describeEdit(kinds, edit);
  const untold = lines.splice(MOST_LINES).length;
  if (untold > 0) lines.push(`And ${countOf(untold, "more change")}`);
  return { label: labelOf(kinds, edit), lines, touched: touchedBy(kinds, edit) };
}

/** Audit rows never change, so a live page describes each of them once. */
const descriptions = defineService("audit-descriptions", () => ({
  byId: new Map<string, Description>(),
  size: 0,
}));

function describeLost(header: AuditHeader): Description {
  const lines = ["The details of this change are no longer in the history"];
  return { label: header.key, lines, touched: "whole" };
}

export async function toEventViews(
  reader: HistoryReader,
  headers: readonly AuditHeader[],
): Promise<AuditEventView[]> {
  const { kinds } = reader.scope.runtime;
  const remembered = descriptions(reader.scope.runtime);
  const described = new Map(headers.map(({ id }) => [id, remembered.byId.get(id)]));
  const unknown = headers.filter(({ id }) => !described.get(id));
  for await (const row of rebuildRows(reader, unknown)) {
    const description = describeRow(kinds, row);
    described.set(row.id, description);
    if (remembered.size > REMEMBERED_CHARACTERS) {
      remembered.byId.clear();
      remembered.size = 0;
    }
    remembered.byId.set(row.id, description);
    remembered.size += jsonLength(description);
  }
  return headers.map((header) => {
    const { id, revision, actorType, actorName, action, kind, key, environments, comment, createdAt } =
      header;
    const undoable = isKind(kinds, kind) && action !== "boost.expired";
    const row = { id, revision, actorType, actorName, action, kind, key, environments, comment };
    return {
      ...row,
      ...(described.get(id) ?? describeLost(header)),
      undoable,
      createdAt: createdAt.toISOString(),
    };
  });
}
