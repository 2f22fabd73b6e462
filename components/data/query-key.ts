import type { Queries } from "@/app/(dashboard)/queries";

/** `flags.get` is the export `get` of app/(dashboard)/flags/queries.ts. */
export type QueryName = { [C in keyof Queries]: `${C}.${keyof Queries[C] & string}` }[keyof Queries];

type QueryOf<Name> = Name extends `${infer C extends keyof Queries}.${infer N}`
  ? Queries[C][N & keyof Queries[C]]
  : never;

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

export type QueryInput<Name extends QueryName> =
  QueryOf<Name> extends (caller: never, input: infer Input) => unknown ? Input : never;
export type QueryData<Name extends QueryName> =
  QueryOf<Name> extends (...args: never) => Promise<infer Data> ? Wire<Data> : never;

/** A query with its input, which may be left out when it needs none. */
export type QueryCall = { [Name in QueryName]: [name: Name, input?: QueryInput<Name>] }[QueryName];

export function queryKey(
  name: QueryName,
  input: unknown = {},
): [capability: string, name: string, input: unknown] {
  const [capability = "", query = ""] = name.split(".");
  return [capability, query, input];
}
