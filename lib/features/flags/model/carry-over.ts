import { conflict } from "@/lib/base/errors";
import type { PlaceInFile } from "@/lib/kernel/model/kind";
import type { Flag } from "./flag";
import { flagEnvironment } from "./flag-environment";
import { withRuleIds } from "./rule-ids";

const NEW_FLAG = { environments: {} };

export function killedIn(flag: object | null | undefined): string[] {
  const environments = Object.entries((flag as Flag | null | undefined)?.environments ?? {});
  return environments.flatMap(([environment, { killSwitch }]) => (killSwitch ? environment : []));
}

/**
 * Copies from the stored flag what an edit may not change: the ids of its rules, and its kill switches. Only the verb
 * `killed` sets a kill switch, and only `released` lifts one.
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
      throw conflict(`Flag "${flag.key}" is archived: services already use their own default.`);
    refuseIfKilled(carried, "archived");
  }
  return carried;
}

/** Archiving or deleting would hand services their own default in place of the safe value. */
export function refuseIfKilled(flag: Flag, fate: "archived" | "deleted"): void {
  const killed = killedIn(flag);
  if (killed.length === 0) return;
  throw conflict(
    `Flag "${flag.key}" cannot be ${fate} while it is killed in ${killed.join(", ")}: release it first.`,
  );
}

/**
 * An import never lifts a kill switch. It sets one only where the flag is not live, so that moving to a new
 * installation revives nothing, and an old file stops nothing that has been released since.
 */
export function settleKillSwitches(flag: Flag, stored: Flag | undefined, { note }: PlaceInFile): Flag {
  const environments = { ...flag.environments };
  for (const environment of Object.keys({ ...stored?.environments, ...flag.environments })) {
    const wanted = flagEnvironment(flag, environment);
    const here = flagEnvironment(stored ?? NEW_FLAG, environment);
    const killSwitch = here.killSwitch || (wanted.killSwitch && !here.enabled);
    environments[environment] = { ...wanted, killSwitch };
    if (killSwitch === wanted.killSwitch) continue;
    const message = killSwitch
      ? "It stays killed: only releasing it lifts the kill switch."
      : "The file has it killed, but it is live here and stays so.";
    note(environment, message);
  }
  return { ...flag, environments };
}
