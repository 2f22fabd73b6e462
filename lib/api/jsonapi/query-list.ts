import type { z } from "zod";
import { invalid } from "@/lib/core/errors";
import type { Caller } from "@/lib/server/write/caller";
import type { VerbSpec } from "@/lib/server/write/verb";
import { callerOf } from "../http/authenticate";
import { IN_QUERY } from "../http/reply";
import type { Page, Resource } from "./resource";

/** The list of a query that filters and pages in the database, newest first unless asked otherwise. */
export function queryList<Item>(
  list: VerbSpec & ((caller: Caller, input: never) => Promise<Page<Item>>),
  filterSchema: z.ZodObject,
): Resource<Item>["list"] {
  return {
    role: list.role,
    filters: Object.keys(filterSchema.shape),
    sorts: ["created_at"],
    page(request, { filter, sort, offset, limit }) {
      const [issue] = filterSchema.safeParse(filter).error?.issues ?? [];
      if (issue) {
        const parameter = `filter[${String(issue.path[0])}]`;
        throw invalid([IN_QUERY, parameter], `${parameter}: ${issue.message}`);
      }
      const paging = {
        page: offset / limit + 1,
        pageSize: limit,
        oldestFirst: sort[0]?.descending === false,
      };
      return list(callerOf(request), { ...filter, ...paging } as never);
    },
  };
}
