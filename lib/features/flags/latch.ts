import { DimmerError } from "@/lib/base/errors";
import { killedIn } from "./kill-switches";
import type { Flag } from "./model/flag";
import { flagEnvironment } from "./model/flag-environment";
import { withRuleIds } from "./model/rule-ids";

const NEW_FLAG = { environments: {} };

/**
 * Carries over from the stored flag what an edit may not change: the ids of its rules, and its kill switches,
 * which only the verb `killed` sets and only `released` lifts.
 */
export function carryOver(flag: Flag, stored: Flag | null, verb: string | undefined): Flag {
  const old = stored ?? NEW_FLAG;
  const environments = [
    ...new Set([...Object.keys(flag.environments), ...Object.keys(old.environments)]),
  ].map((key) => {
    const wanted = flagEnvironment(flag, key);
    const { killSwitch: was, rules } = flagEnvironment(old, key);
    const killSwitch =
      verb === "killed" ? was || wanted.killSwitch : verb === "released" ? was && wanted.killSwitch : was;
    return [key, { ...wanted, killSwitch, rules: withRuleIds(wanted.rules, rules) }] as const;
  });
  const carried = { ...flag, environments: Object.fromEntries(environments) };
  if (carried.archived) {
    if (stored?.archived && verb === "killed")
      throw new DimmerError(
        "conflict",
        `Flag "${flag.key}" is archived: services already use their own default.`,
      );
    refuseIfKilled(carried, "archived");
  }
  return carried;
}

/** Archiving or deleting would hand services their own default in place of the safe value. */
export function refuseIfKilled(flag: Flag, fate: "archived" | "deleted"): void {
  const killed = killedIn(flag);
  if (killed.length === 0) return;
  throw new DimmerError(
    "conflict",
    `Flag "${flag.key}" cannot be ${fate} while it is killed in ${killed.join(", ")}: release it first.`,
  );
}
