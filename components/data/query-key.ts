import type { Queries } from "@/lib/features";

/** The names under `queries` in the features' manifests. */
export type QueryName = keyof Queries;

/** A value after its trip through JSON. */
export type Wire<Value> = Value extends Date
  ? string
  : Value extends object
    ? HasDate<Value> extends false
      ? Value
      : { [K in keyof Value]: Wire<Value[K]> }
    : Value;

/** Looks only a few levels down, which keeps recursive types such as `Json` as they are. */
type HasDate<Value, Depth extends 0[] = []> = Depth["length"] extends 5
  ? false
  : Value extends Date
    ? true
    : Value extends readonly (infer Item)[]
      ? HasDate<Item, [...Depth, 0]>
      : Value extends object
        ? HasDate<Value[keyof Value], [...Depth, 0]>
        : false;

export type QueryInput<Name extends QueryName> = Queries[Name] extends (
  caller: never,
  input: infer Input,
) => unknown
  ? Input
  : never;
export type QueryData<Name extends QueryName> = Queries[Name] extends (...args: never) => Promise<infer Data>
  ? Wire<Data>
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
