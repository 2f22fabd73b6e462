import type { RuleWarning } from "@/lib/features/flags/model";
import type { Edit, Kind, Kinds } from "@/lib/kernel/model/configuration";
import { describeEdit } from "@/lib/kernel/model/describe";
import { SOURCE_NAMES, type ImportNote, type ImportPlan, type ImportSource } from "./types";

/** What an import did or would do, as the API tells it. */
export interface ImportReport {
  source: ImportSource;
  /** Such as `Unleash export: 3 new, 1 changed, 12 unchanged.` */
  summary: string;
  changes: { kind: Kind; key: string; action: "create" | "update"; lines: string[] }[];
  notes: ImportNote[];
  /** Likely mistakes in the rules. Only a preview has them, and not one from a 0.1.0 server. */
  warnings?: RuleWarning[];
  /** Give this back when applying, and the import is refused if its difference is no longer this one. */
  fingerprint: string;
}

export function summariseImport({ source, edits, documents }: ImportPlan): string {
  const created = edits.filter(({ before }) => !before).length;
  const unchanged = documents - edits.filter(({ kind }) => kind !== "environment").length;
  return `${SOURCE_NAMES[source]}: ${created} new, ${edits.length - created} changed, ${unchanged} unchanged.`;
}

export function reportEdit(kinds: Kinds, edit: Edit): ImportReport["changes"][number] {
  const { kind, key, before } = edit;
  return { kind, key, action: before ? "update" : "create", lines: describeEdit(kinds, edit) };
}

export function reportImport(
  plan: ImportPlan & { fingerprint: string },
  changes: ImportReport["changes"],
): ImportReport {
  const { source, notes, fingerprint } = plan;
  return { source, summary: summariseImport(plan), changes, notes, fingerprint };
}
