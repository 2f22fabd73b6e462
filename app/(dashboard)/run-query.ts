import { notFound } from "@/lib/base/errors";
import { encodeJson } from "@/lib/kernel/paced-json";
import type { Caller } from "@/lib/kernel/write/caller";
import { QUERIES } from "./queries";

type AnyQuery = (caller: Caller, input: unknown) => Promise<unknown>;

const BY_NAME = new Map<string, AnyQuery>(
  Object.entries(QUERIES).flatMap(([capability, queries]) =>
    Object.entries(queries).map(([name, query]) => [`${capability}.${name}`, query as AnyQuery] as const),
  ),
);

/** Runs a query and gives its result as JSON, the form in which the browser gets it either way. */
export async function runQuery(caller: Caller, name: string, input: unknown): Promise<Buffer> {
  const query = BY_NAME.get(name);
  if (!query) throw notFound("query", name);
  return encodeJson(await query(caller, input));
}
