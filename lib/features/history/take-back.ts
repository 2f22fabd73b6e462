import { sameJson } from "@/lib/base/json";
import { environmentKeys } from "@/lib/engine/describe/differences";
import type { Documents, Edit, Kind, Kinds } from "@/lib/kernel/model/configuration";

type Fields = Record<string, unknown>;
type Document = Fields & { environments?: Record<string, Fields> };

/** What an edit touched: the whole document, or a list of environments in which null means the fields shared by all. */
export type Touched = "whole" | (string | null)[];

function orBlank(kinds: Kinds, { kind, key }: Edit, document: object | null): Document | null {
  return (document ?? kinds[kind].blank?.(key) ?? null) as Document | null;
}

function settingsIn(unset: object | null, { environments = {} }: Document, environment: string): Fields {
  return (Object.hasOwn(environments, environment) && environments[environment]) || { ...unset };
}

/** The earlier values of the fields that differ, `environments` aside. */
function earlierValues(before: Fields, after: Fields): Fields {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  const changed = names.filter((name) => name !== "environments" && !sameJson(before[name], after[name]));
  return Object.fromEntries(changed.map((name) => [name, before[name]]));
}

function earlierSettings(unset: object | null, before: Document, after: Document): [string, Fields][] {
  return environmentKeys({ environments: {}, ...before }, { environments: {}, ...after })
    .map((key): [string, Fields] => [
      key,
      earlierValues(settingsIn(unset, before, key), settingsIn(unset, after, key)),
    ])
    .filter(([, values]) => Object.keys(values).length > 0);
}

export function touchedBy(kinds: Kinds, edit: Edit): Touched {
  const unset = kinds[edit.kind].unsetEnvironment;
  const [before, after] = [orBlank(kinds, edit, edit.before), orBlank(kinds, edit, edit.after)];
  if (!before || !after) return "whole";
  const shared = Object.keys(earlierValues(before, after)).length > 0 ? [null] : [];
  return [...shared, ...earlierSettings(unset, before, after).map(([environment]) => environment)];
}

export function overlaps(a: Touched, b: Touched): boolean {
  return a === "whole" || b === "whole" || a.some((part) => b.includes(part));
}

/**
 * `current` with the fields that `edit` changed set back, and everything else as it is now. Null means that the
 * document goes, and undefined that there is none left to set back.
 */
export function takeBack(
  kinds: Kinds,
  edit: Edit,
  current: Documents[Kind] | null,
): Documents[Kind] | null | undefined {
  const [before, after, now] = [edit.before, edit.after, current].map((document) =>
    orBlank(kinds, edit, document),
  );
  if (!before || !after) return edit.before;
  if (!now) return undefined;

  const unset = kinds[edit.kind].unsetEnvironment;
  const result: Document = { ...now, ...earlierValues(before, after) };
  for (const [environment, values] of earlierSettings(unset, before, after)) {
    const settings = { ...settingsIn(unset, now, environment), ...values };
    result.environments = { ...result.environments, [environment]: settings };
  }
  const restored = result as Documents[Kind];
  const setsNothing = !edit.before && touchedBy(kinds, { ...edit, after: restored } as Edit).length === 0;
  return setsNothing ? null : restored;
}
