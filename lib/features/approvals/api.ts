import { z } from "zod";
import { queryList } from "@/lib/http/jsonapi/query-list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { approveRequest, rejectRequest, withdrawRequest } from "./decide";
import { REQUEST_STATUSES } from "./model/status";
import { getRequest, listRequests, requestFilterSchema } from "./read";
import type { RequestView } from "./store";

const side = z.looseObject({}).nullable();

const fields = z.object({
  status: z.enum(REQUEST_STATUSES),
  summary: z.string(),
  changes: z.array(z.string()).describe("The difference in plain words."),
  edits: z
    .array(z.object({ kind: z.string(), key: z.string(), before: side, after: side }))
    .optional()
    .describe("The documents before and after. Given when one request is read."),
  environments: z.array(z.string()).describe("The protected environments that it affects."),
  resources: z.array(z.string()).describe("What it edits, as KIND/KEY."),
  scheduleId: z.string().nullable().describe("The schedule that approval starts."),
  author: z.string(),
  authorType: z.enum(["user", "key", "system"]),
  comment: z.string().nullable(),
  createdAt: z.iso.datetime(),
  closedBy: z.string().nullable(),
  closingComment: z.string().nullable().describe("For an outdated request, the change that overtook it."),
  closedAt: z.iso.datetime().nullable(),
});

export const changeRequestsResource = defineResource<RequestView>({
  path: "change-requests",
  type: "change_request",
  fields,
  present: (request) => ({ ...request }),
  list: queryList(listRequests, requestFilterSchema),
  get: getRequest,
  // A key is refused the first two, with the reason.
  actions: { approve: approveRequest, reject: rejectRequest, withdraw: withdrawRequest },
});
