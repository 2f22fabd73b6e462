import type { Condition } from "@/lib/engine/conditions/condition";
import type { LevelTarget } from "@/lib/features/levels/model";

// The pages /kill and /boost need no script. Open tabs and runbooks link to them, so their parameters stay.

/** Leaves out the parameters that are empty. */
export function hrefWith(path: string, parameters: Partial<Record<string, string | null>>): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Without a flag, the page asks for one. */
export function killHref(environment: string, flag?: string): string {
  return hrefWith("/kill", { flag, env: environment });
}

const GROUP_MARK = " (group)";

/** A target as it stands in the form's one field. */
export function targetText({ kind, key }: LevelTarget): string {
  return kind === "group" ? key + GROUP_MARK : key;
}

export function targetOfText(text: string): LevelTarget {
  return text.endsWith(GROUP_MARK)
    ? { kind: "group", key: text.slice(0, -GROUP_MARK.length) }
    : { kind: "logger", key: text };
}

interface BoostScope {
  target?: LevelTarget;
  conditions?: readonly Condition[];
  service?: string;
  instance?: { instanceId: string; environment: string; service: string };
}

export function boostHref(
  environment: string,
  { target, conditions, service, instance }: BoostScope = {},
): string {
  return hrefWith("/boost", {
    target: target && targetText(target),
    env: instance?.environment ?? environment,
    service: instance?.service ?? service,
    instance: instance?.instanceId,
    only: conditions?.length ? JSON.stringify({ conditions }) : null,
  });
}
