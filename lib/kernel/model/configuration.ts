import type { z } from "zod";
import { compareText } from "@/lib/base/json";
import type { Environment } from "./environment";
import type { KindDeclaration, Schemas } from "./kind";

export type Kind = keyof Schemas;

/** The documents that make up a configuration, by kind. */
export type Documents = { [K in Kind]: z.output<Schemas[K]> };

/** The kinds whose documents have a name beside their key. */
export type NamedKind = { [K in Kind]: Documents[K] extends { name: string } ? K : never }[Kind];

/** Every kind's declaration. A kind comes after those that it names, which is also the order of an export. */
export type Kinds = { readonly [K in Kind]: KindDeclaration<Documents[K]> };

export function kindNames(kinds: Partial<Kinds>): Kind[] {
  return Object.keys(kinds) as Kind[];
}

export function isKind(kinds: Partial<Kinds>, text: string): text is Kind {
  return Object.hasOwn(kinds, text);
}

/** `kinds[kind]`, typed so that it takes the documents of whichever kinds `kind` may be. */
export function declarationOf<K extends Kind>(kinds: Pick<Kinds, K>, kind: K): KindDeclaration<Documents[K]> {
  return (kinds as Kinds)[kind];
}

/** Everything that decides what services get. Immutable: an unchanged document keeps its identity. */
export type Configuration = { readonly [K in Kind]: ReadonlyMap<string, Documents[K]> } & {
  readonly kinds: Kinds;
};

/** One document's change. `before` is null for a creation, and `after` for a deletion. */
export type Edit<K extends Kind = Kind> = {
  [P in K]: { kind: P; key: string; before: Documents[P] | null; after: Documents[P] | null };
}[K];

export function emptyConfiguration(kinds: Kinds): Configuration {
  return { ...Object.fromEntries(kindNames(kinds).map((kind) => [kind, new Map()])), kinds } as Configuration;
}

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
