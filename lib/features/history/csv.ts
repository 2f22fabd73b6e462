import { query } from "@/lib/kernel/write/verb";
import { historyFilterSchema, matching } from "./filter";
import { readerOf } from "./rebuild";
import { scanEvents } from "./scan";
import type { AuditEventView } from "./view";

/** Tells Excel that the file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** Where a formula could start: in a cell, or after what a spreadsheet in another locale takes for a separator. */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=\s)/g;

const COLUMNS: Record<string, (event: AuditEventView) => string> = {
  time: (event) => event.createdAt,
  actor: (event) => event.actorName,
  actor_type: (event) => event.actorType,
  action: (event) => event.action,
  kind: (event) => event.kind,
  resource: (event) => event.label,
  environments: (event) => event.environments.join(" "),
  change: (event) => event.lines.join("\n"),
  comment: (event) => event.comment ?? "",
  revision: (event) => String(event.revision),
  id: (event) => event.id,
};

/** One RFC 4180 line, in which an apostrophe turns anything that looks like a formula into text. */
export function csvLine(cells: readonly string[]): string {
  return `${cells.map((cell) => `"${cell.replace(FORMULA_START, "'").replaceAll('"', '""')}"`).join(",")}\r\n`;
}

async function* csvChunks(batches: AsyncIterable<AuditEventView[]>): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK + csvLine(Object.keys(COLUMNS));
  for await (const events of batches)
    yield events.map((event) => csvLine(Object.values(COLUMNS).map((cell) => cell(event)))).join("");
}

/** The whole filtered history as CSV, read as it is sent. */
export const exportHistory = query({ role: "viewer", input: historyFilterSchema }, (caller, filter) =>
  csvChunks(scanEvents(readerOf(caller.scope), matching(caller, filter))),
);
