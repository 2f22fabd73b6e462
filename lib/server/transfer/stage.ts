import type { Documents, Edit, Kind } from "@/lib/core/config/configuration";
import type { Change } from "../write/change";

/** Stages an edit's outcome with the kill switches in it, which an import may bring and a plain `put` leaves out. */
export function stageWithKills(change: Change, edit: Edit, verb?: string): Documents[Kind] | null {
  if (!edit.after) {
    change.remove(edit.kind, edit.key, verb);
    return null;
  }
  // History shows the verb of the last `put`.
  if (edit.kind === "flag" && Object.values(edit.after.environments).some(({ killSwitch }) => killSwitch))
    change.put("flag", edit.after, "killed");
  return change.put(edit.kind, edit.after, verb);
}
