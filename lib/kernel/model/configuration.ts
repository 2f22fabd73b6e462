import { compareText } from "@/lib/base/json";
import type { Flag } from "@/lib/features/flags/model/flag";
import type { Holdout } from "@/lib/features/flags/model/holdout";
import type { Segment } from "@/lib/features/flags/model/segment";
import type { Boost, Logger, LogGroup } from "@/lib/features/levels/model/schema";
import type { Environment } from "./environment";

/** The documents that make up a configuration, by kind. */
export interface Documents {
  environment: Environment;
  flag: Flag;
  segment: Segment;
  holdout: Holdout;
  logger: Logger;
  group: LogGroup;
  boost: Boost;
}

export type Kind = keyof Documents;
export const KINDS: readonly Kind[] = [
  "environment",
  "segment",
  "holdout",
  "flag",
  "group",
  "logger",
  "boost",
];

export function isKind(text: string): text is Kind {
  return (KINDS as readonly string[]).includes(text);
}

/** Everything that decides what services get. Immutable: an unchanged document keeps its identity. */
export type Configuration = { readonly [K in Kind]: ReadonlyMap<string, Documents[K]> };

/** One document's change. `before` is null for a creation, and `after` for a deletion. */
export type Edit<K extends Kind = Kind> = {
  [P in K]: { kind: P; key: string; before: Documents[P] | null; after: Documents[P] | null };
}[K];

export const EMPTY_CONFIGURATION: Configuration = {
  environment: new Map(),
  flag: new Map(),
  segment: new Map(),
  holdout: new Map(),
  logger: new Map(),
  group: new Map(),
  boost: new Map(),
};

export function applyEdits(
  configuration: Configuration,
  edits: Iterable<{ kind: Kind; key: string; after: Documents[Kind] | null }>,
): Configuration {
  const copies: Partial<Record<Kind, Map<string, Documents[Kind]>>> = {};
  for (const { kind, key, after } of edits) {
    const documents = (copies[kind] ??= new Map<string, Documents[Kind]>(configuration[kind]));
    if (after === null) documents.delete(key);
    else documents.set(key, after);
  }
  return { ...configuration, ...copies } as Configuration;
}

export function invertEdit(edit: Edit): Edit {
  return { ...edit, before: edit.after, after: edit.before } as Edit;
}

export function orderedEnvironments(configuration: Configuration): Environment[] {
  return [...configuration.environment.values()].sort(
    (a, b) => a.position - b.position || compareText(a.key, b.key),
  );
}
