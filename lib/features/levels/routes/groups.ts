import { LIMITS } from "@/lib/base/limits";
import { documentList, META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { createGroup, deleteGroup, getGroup, replaceGroup } from "../groups/verbs";
import { logGroupSchema, type LogGroup } from "../model/schema";
import { presentEnvironments } from "./environments";

const list = {
  ...documentList("group", { filters: { parent_id: (text) => (group) => group.parent === text } }),
  defaultPageSize: LIMITS.pageSize,
};

export const logGroups = defineResource<LogGroup>({
  path: "log_groups",
  type: "log_group",
  fields: logGroupSchema.extend(META_FIELDS),
  rename: { parent: "parent_id" },
  idField: "key",
  sdkReadable: true,
  present: (group, request) => ({
    ...presentDocument(group, request),
    id: group.key,
    environments: presentEnvironments(group, request.key.environment),
  }),
  list,
  get: getGroup,
  create: createGroup,
  namedBy: { attribute: "key" },
  replace: replaceGroup,
  remove: deleteGroup,
});
