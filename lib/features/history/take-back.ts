import { sameJson } from "@/lib/base/json";
import { environmentKeys } from "@/lib/engine/describe/differences";
import { UNSET_FLAG_ENVIRONMENT } from "@/lib/features/flags/model";
import type { Documents, Edit, Kind } from "@/lib/kernel/model/configuration";

type Fields = Record<string, unknown>;
type Document = Fields & { environments?: Record<string, Fields> };

/** What an edit touched: all of a document, or the environments named and, as null, the fields that they share. */
export type Scope = "whole" | (string | null)[];

/** A logger's document appears with its first setting, so having none is only the state with nothing set. */
function orBlank({ kind, key }: Edit, document: object | null): Document | null {
  const blankLogger = { key, name: key, level: null, group: null, environments: {} };
  return (document as Document | null) ?? (kind === "logger" ? blankLogger : null);
}

function settingsIn(kind: Kind, { environments = {} }: Document, environment: string): Fields {
  const unset = kind === "flag" ? UNSET_FLAG_ENVIRONMENT : { level: null, rules: [] };
  return (Object.hasOwn(environments, environment) && environments[environment]) || unset;
}

/** The earlier values of the fields that differ, `environments` aside. */
function earlierValues(before: Fields, after: Fields): Fields {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  const changed = names.filter((name) => name !== "environments" && !sameJson(before[name], after[name]));
  return Object.fromEntries(changed.map((name) => [name, before[name]]));
}

function earlierSettings(kind: Kind, before: Document, after: Document): [string, Fields][] {
  return environmentKeys({ environments: {}, ...before }, { environments: {}, ...after })
    .map((key): [string, Fields] => [
      key,
      earlierValues(settingsIn(kind, before, key), settingsIn(kind, after, key)),
    ])
    .filter(([, values]) => Object.keys(values).length > 0);
}

export function scopeOf(edit: Edit): Scope {
  const [before, after] = [orBlank(edit, edit.before), orBlank(edit, edit.after)];
  if (!before || !after) return "whole";
  const shared = Object.keys(earlierValues(before, after)).length > 0 ? [null] : [];
  return [...shared, ...earlierSettings(edit.kind, before, after).map(([environment]) => environment)];
}

export function overlaps(a: Scope, b: Scope): boolean {
  return a === "whole" || b === "whole" || a.some((part) => b.includes(part));
}

/**
 * `current` with the fields that `edit` changed set back, and everything else as it is now. Null means that the
 * document goes, and undefined that there is none left to set back.
 */
export function takeBack(edit: Edit, current: Documents[Kind] | null): Documents[Kind] | null | undefined {
  const [before, after, now] = [edit.before, edit.after, current].map((document) => orBlank(edit, document));
  if (!before || !after) return edit.before;
  if (!now) return undefined;

  const result: Document = { ...now, ...earlierValues(before, after) };
  for (const [environment, values] of earlierSettings(edit.kind, before, after)) {
    const settings = { ...settingsIn(edit.kind, now, environment), ...values };
    result.environments = { ...result.environments, [environment]: settings };
  }
  const restored = result as Documents[Kind];
  const setsNothing = !edit.before && scopeOf({ ...edit, after: restored } as Edit).length === 0;
  return setsNothing ? null : restored;
}
