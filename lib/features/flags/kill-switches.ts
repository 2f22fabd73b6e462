import type { Documents, Edit, Kind } from "@/lib/kernel/model/configuration";
import type { Change } from "@/lib/kernel/write/change";
import { killedIn } from "./model/carry-over";
import type { Flag } from "./model/flag";
import { mapSettings } from "./model/flag-environment";

/** The environments in which one state of a flag is killed and the other is not. */
export function killedOnlyIn(flag: object | null | undefined, other: object | null | undefined): string[] {
  const inOther = killedIn(other);
  return killedIn(flag).filter((environment) => !inOther.includes(environment));
}

function release(change: Change, flag: Flag, lifted: string[]): void {
  const environments = mapSettings(flag, (setting, key) =>
    lifted.includes(key) ? { ...setting, killSwitch: false } : setting,
  );
  change.put("flag", { ...flag, environments }, "released");
}

/**
 * Stages an edit's outcome with the kill switches in it, which an import may bring and a plain `put` leaves out.
 * It lifts only those of the environments in `lifted`.
 */
export function stageWithKills(
  change: Change,
  { kind, key, after }: Pick<Edit, "kind" | "key" | "after">,
  verb?: string,
  lifted: string[] = [],
): Documents[Kind] | null {
  const flag = kind === "flag" ? change.configuration.flag.get(key) : undefined;
  if (flag && lifted.length > 0) release(change, flag, lifted);
  if (!after) {
    change.remove(kind, key, verb);
    return null;
  }
  // History shows the verb of the last `put`.
  if (kind === "flag" && killedOnlyIn(after, flag).length > 0) change.put("flag", after as Flag, "killed");
  return change.put(kind, after, verb);
}
