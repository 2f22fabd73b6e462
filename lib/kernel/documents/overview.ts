import { z } from "zod";
import { compareText } from "@/lib/base/json";
import type { Documents, NamedKind } from "../model/configuration";
import type { Stored } from "../model/documents";
import { indexReferrers, type Referrer } from "../model/references";
import { findDocument, latestConfiguration, targetSchema } from "../runtime/find";
import { query, type Query } from "../write/verb";

const MOST_LISTED = 200;
const nothing = z.object({});

/** A document that names another, in some environments or, with none, in all. */
export type Dependent = Pick<Referrer, "kind" | "key"> & { environments: string[] };

export interface Detail<K extends NamedKind> {
  document: Stored<Documents[K]>;
  users: Dependent[];
  userCount: number;
}

export interface Overview {
  key: string;
  name: string;
  userCount: number;
  updatedAt: string;
}

function dependentsIn(usages: Referrer[]): Dependent[] {
  const users = new Map<string, Dependent>();
  for (const { kind, key, environment } of usages) {
    const dependent = users.get(`${kind} ${key}`) ?? { kind, key, environments: [] };
    if (environment) dependent.environments.push(environment);
    users.set(`${kind} ${key}`, dependent);
  }
  return [...users.values()];
}

/** One document, and what uses it. */
export function detailVerb<K extends NamedKind>(kind: K): Query<typeof targetSchema, Detail<K>> {
  return query({ role: "viewer", input: targetSchema }, async ({ scope }, { id }) => {
    const configuration = await latestConfiguration(scope);
    const document = scope.config.stored(findDocument(scope, configuration, kind, id));
    const users = dependentsIn(indexReferrers(configuration)(kind, document.key)).sort((a, b) =>
      compareText(a.key, b.key),
    );
    return { document, users: users.slice(0, MOST_LISTED), userCount: users.length };
  });
}

/** A row for each document, by key, with the fields that `summarise` picks: a whole segment can be megabytes. */
export function overviewVerb<K extends NamedKind, Summary>(
  kind: K,
  summarise: (document: Documents[K]) => Summary,
): Query<typeof nothing, (Overview & Summary)[]> {
  return query({ role: "viewer", input: nothing }, async ({ scope }) => {
    const configuration = await latestConfiguration(scope);
    const referrersOf = indexReferrers(configuration);
    return [...(configuration[kind] as ReadonlyMap<string, Documents[K]>).values()]
      .map((document) => {
        const { key, name, updatedAt } = scope.config.stored(document);
        return {
          key,
          name,
          updatedAt,
          userCount: dependentsIn(referrersOf(kind, key)).length,
          ...summarise(document),
        };
      })
      .sort((a, b) => compareText(a.key, b.key));
  });
}
