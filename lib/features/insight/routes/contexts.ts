import { z } from "zod";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import { deleteContext, getContext, listContexts, type ReportedContext } from "../contexts/verbs";

export const contextsResource = defineResource<ReportedContext>({
  path: "contexts",
  type: "context",
  fields: z.object({
    environment: z.string(),
    keys: z.array(z.object({ kind: z.string(), key: z.string() })),
    context: z.record(z.string(), z.unknown()),
    service: z.string().nullable(),
    firstSeenAt: z.iso.datetime(),
    lastSeenAt: z.iso.datetime(),
  }),
  present: (context) => ({ ...context }),
  list: {
    role: listContexts.role,
    filters: ["environment", "service", "search"],
    sorts: ["last_seen_at"],
    page: (request, { filter, sort, ...paging }) =>
      listContexts(callerOf(request), { ...filter, ...paging, oldestFirst: sort[0]?.descending === false }),
  },
  get: getContext,
  remove: deleteContext,
});
