import { z } from "zod";
import { queryList } from "@/lib/http/jsonapi/query-list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import { historyFilterSchema } from "./filter";
import { getAuditEvent, listAuditEvents } from "./list";
import { undoEvent } from "./undo";
import { describeRow } from "./view";

const fields = z.object({
  actor: z.string().describe("A person's email address, a key's name, or the part of Dimmer that acted."),
  actorType: z.enum(["user", "key", "system"]),
  actorId: z.string(),
  action: z.string().describe("KIND.VERB, such as flag.killed."),
  resource: z.string().describe("KIND/KEY, such as flag/new-checkout."),
  resourceType: z.string(),
  resourceKey: z.string(),
  environments: z.array(z.string()),
  before: z.looseObject({}).nullable(),
  after: z.looseObject({}).nullable(),
  changes: z.array(z.string()).describe("The difference in plain words."),
  comment: z.string().nullable(),
  revision: z.int().describe("The events of one write share it."),
  createdAt: z.iso.datetime(),
});

/** `KIND/KEY`, or a key alone. No key holds a slash. */
function splitResource(resource: string | undefined): Record<string, string> {
  if (resource === undefined) return {};
  const [first = "", ...rest] = resource.split("/");
  return rest.length === 0 ? { resource_key: first } : { resource_type: first, resource_key: rest.join("/") };
}

const events = queryList(listAuditEvents, historyFilterSchema.omit({ configurationOnly: true, last: true }), {
  kind: "resource_type",
  key: "resource_key",
});

/** Answers with the event that the undo made. */
const revert = undoEvent.followedBy((caller, { receipt }, { id }) =>
  getAuditEvent(caller, { id: receipt.changeRequestId ? id : (receipt.auditEventId ?? id) }),
);

export const auditEventsResource = defineResource<AuditRow>({
  path: "audit-events",
  type: "audit_event",
  fields,
  present: (row, { runtime }) => ({
    id: row.id,
    actor: row.actorName,
    actorType: row.actorType,
    actorId: row.actorId,
    action: row.action,
    resource: `${row.kind}/${row.key}`,
    resourceType: row.kind,
    resourceKey: row.key,
    environments: row.environments,
    before: row.before,
    after: row.after,
    changes: describeRow(runtime.kinds, row).lines,
    comment: row.comment,
    revision: row.revision,
    createdAt: row.createdAt.toISOString(),
  }),
  list: {
    ...events,
    filters: ["resource", ...events.filters],
    page: (request, list) =>
      events.page(request, { ...list, filter: { ...splitResource(list.filter.resource), ...list.filter } }),
  },
  get: getAuditEvent,
  actions: { revert },
});
