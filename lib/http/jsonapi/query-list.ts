import type { z } from "zod";
import { invalid } from "@/lib/base/errors";
import type { Caller } from "@/lib/kernel/write/caller";
import type { VerbSpec } from "@/lib/kernel/write/verb";
import { callerOf } from "../router/authenticate";
import { IN_QUERY } from "../router/reply";
import { wireName, type ListRequest, type ListPage, type Resource } from "./resource";

type Rename = Resource["rename"];

function parseFilter(schema: z.ZodObject, rename: Rename, given: ListRequest["filter"]): object {
  const nameOf = (field: string): string => wireName({ rename }, field);
  const fields = Object.keys(schema.shape).map((field) => [field, given[nameOf(field)]]);
  const { data, error } = schema.safeParse(Object.fromEntries(fields));
  if (data) return data;
  const [issue] = error.issues;
  const parameter = `filter[${nameOf(String(issue?.path[0]))}]`;
  throw invalid([IN_QUERY, parameter], `${parameter}: ${issue?.message}`);
}

/** The list of a query that filters and pages in the database, newest first unless asked otherwise. */
export function queryList<Item>(
  list: VerbSpec & ((caller: Caller, input: never) => Promise<ListPage<Item>>),
  filterSchema: z.ZodObject,
  rename?: Rename,
): Resource<Item>["list"] {
  return {
    role: list.role,
    filters: Object.keys(filterSchema.shape).map((field) => wireName({ rename }, field)),
    sorts: ["created_at"],
    page(request, { filter, sort, ...paging }) {
      const oldestFirst = sort[0]?.descending === false;
      return list(callerOf(request), {
        ...parseFilter(filterSchema, rename, filter),
        ...paging,
        oldestFirst,
      } as never);
    },
  };
}
