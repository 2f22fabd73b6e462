import { z } from "zod";
import { compareText } from "@/lib/base/json";
import type { Documents, NamedKind } from "../model/configuration";
import type { Stored } from "../model/documents";
import { indexUsages, type Usage } from "../model/references";
import { findDocument, latestConfiguration, targetSchema } from "../runtime/find";
import { query, type Query } from "../write/verb";

const MOST_USERS_LISTED = 200;
const nothing = z.object({});

/** A document that names another, in some environments or, with none, in all. */
export type User = Pick<Usage, "kind" | "key"> & { environments: string[] };

export interface Detail<K extends NamedKind> {
  document: Stored<Documents[K]>;
  users: User[];
  userCount: number;
}

export interface Overview {
  key: string;
  name: string;
  userCount: number;
  updatedAt: string;
}

function usersIn(usages: Usage[]): User[] {
  const users = new Map<string, User>();
  for (const { kind, key, environment } of usages) {
    const user = users.get(`${kind} ${key}`) ?? { kind, key, environments: [] };
    if (environment) user.environments.push(environment);
    users.set(`${kind} ${key}`, user);
  }
  return [...users.values()];
}

/** One document, and what uses it. */
export function detailVerb<K extends NamedKind>(kind: K): Query<typeof targetSchema, Detail<K>> {
  return query({ role: "viewer", input: targetSchema }, async ({ scope }, { id }) => {
    const configuration = await latestConfiguration(scope);
    const document = scope.config.stored(findDocument(scope, configuration, kind, id));
    const users = usersIn(indexUsages(configuration)(kind, document.key)).sort((a, b) =>
      compareText(a.key, b.key),
    );
    return { document, users: users.slice(0, MOST_USERS_LISTED), userCount: users.length };
  });
}

/** A row for each document, by key, with the fields that `summarise` picks: a whole segment can be megabytes. */
export function overviewVerb<K extends NamedKind, Summary>(
  kind: K,
  summarise: (document: Documents[K]) => Summary,
): Query<typeof nothing, (Overview & Summary)[]> {
  return query({ role: "viewer", input: nothing }, async ({ scope }) => {
    const configuration = await latestConfiguration(scope);
    const usagesOf = indexUsages(configuration);
    return [...(configuration[kind] as ReadonlyMap<string, Documents[K]>).values()]
      .map((document) => {
        const { key, name, updatedAt } = scope.config.stored(document);
        return {
          key,
          name,
          updatedAt,
          userCount: usersIn(usagesOf(kind, key)).length,
          ...summarise(document),
        };
      })
      .sort((a, b) => compareText(a.key, b.key));
  });
}
