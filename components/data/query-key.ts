import type { Queries } from "@/lib/features";

/** The names under `queries` in the features' manifests. */
export type QueryName = keyof Queries;

export type QueryInput<Name extends QueryName> = Queries[Name] extends (
  caller: never,
  input: infer Input,
) => unknown
  ? Input
  : never;
export type QueryData<Name extends QueryName> = Queries[Name] extends (...args: never) => Promise<infer Data>
  ? Data
  : never;

/** A query with its input, which may be left out when it needs none. */
export type QueryCall = { [Name in QueryName]: [name: Name, input?: QueryInput<Name>] }[QueryName];

/** Begins with the key of the caller's scope, so that the cache never answers for one scope with another's data. */
export function queryKey(
  scope: string,
  name: QueryName,
  input: unknown = {},
): [scope: string, topic: string, name: string, input: unknown] {
  const [topic = "", query = ""] = name.split(".");
  return [scope, topic, query, input];
}
