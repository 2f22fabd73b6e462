import { encodeJson } from "@/lib/kernel/paced-json";
import type { Caller } from "@/lib/kernel/write/caller";
import { unknownName } from "./unknown-name";

type AnyQuery = (caller: Caller, input: unknown) => Promise<unknown>;

/** Runs a query and gives its result as JSON, the form in which the browser gets it either way. */
export async function runQuery(caller: Caller, name: string, input: unknown): Promise<Buffer> {
  const query = Object.entries(caller.runtime.queries).find(([known]) => known === name)?.[1];
  if (!query) throw unknownName("query", name);
  return encodeJson(await (query as AnyQuery)(caller, input));
}
